#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/maps.hpp>

#include <cmath>
#include <numbers>

namespace firmly {
using namespace detail;

Map rotation(double angle, double theta) {
  require(std::isfinite(angle), "rotation: angle must be finite; got {}", angle);
  require(theta > 0 && theta <= 1, "rotation: theta must be in (0, 1]; got {}", theta);
  const double along = 1 - theta + theta * std::cos(angle);
  const double across = theta * std::sin(angle);
  return make_map({.name = "rotation",
                   .apply =
                       [along, across](ConstVectorRef x, VectorRef out) {
                         out[x.size() - 1] = x[x.size() - 1];
                         for (Index i = 0; i + 1 < x.size(); i += 2) {
                           out[i] = along * x[i] - across * x[i + 1];
                           out[i + 1] = across * x[i] + along * x[i + 1];
                         }
                       },
                   .claims = {.averaged = theta, .lipschitz = 1},
                   .accuracy = closed_form()});
}

namespace detail {
Entry rotation_entry() {
  return {.name = "rotation",
          .kind = Kind::map,
          .formula = "T = (1 − θ)I + θR, where R turns each pair of coordinates and keeps an odd last one",
          .parameters = {{"angle", "of R, in radians"}, {"theta", "θ in (0, 1]", 1}},
          .draw =
              [](Source& source, Index /*n*/) {
                const double quarters =
                    source.chance(0.3) ? static_cast<double>(source.integer(1, 2)) : source.uniform(-2, 2);
                return Parameters{{"angle", quarters * std::numbers::pi / 2},
                                  {"theta", source.chance(0.3) ? 1 : source.uniform(0.05, 1)}};
              },
          .make = [](const Arguments& given) -> Subject {
            return rotation(given.number("angle"), given.number("theta"));
          }};
}
}  // namespace detail

}  // namespace firmly
