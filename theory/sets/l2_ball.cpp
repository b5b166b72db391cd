#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/radial.hpp>

namespace firmly {
using namespace detail;

Set l2_ball(double radius, const Coefficients& centre) {
  require_nonnegative("l2-ball", "radius", radius);
  require_finite("l2-ball", "centre", centre.values());
  return make_set({
      .name = "l2-ball",
      .dimension = centre.dimension(),
      .project =
          [radius, centre](ConstVectorRef x, VectorRef out) {
            const double distance = distance_from_centre(x, centre);
            if (distance <= radius) {
              kernels::scale(as_span(x), 1, as_output_span(out));
            } else {
              scale_about_centre(x, centre, radius / distance, out);
            }
          },
      .contains =
          [radius, centre](ConstVectorRef x) {
            return distance_from_centre(x, centre) <= radius + membership_slack(radius + safe_norm(x));
          },
      .support =
          [radius, centre](ConstVectorRef y) {
            return (centre.array(y.size()) * y.array()).sum() + radius * safe_norm(y);
          },
      .accuracy = closed_form(centre.values().isZero(0) ? 0 : radius + centre.values().norm()),
  });
}

namespace detail {
Entry l2_ball_entry() {
  return {.name = "l2-ball",
          .kind = Kind::set,
          .formula = "{x : ‖x − c‖₂ ≤ r}",
          .parameters = {{"radius", "r ≥ 0", 1}, {"centre", "c, a number or a vector", 0}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"radius", source.positive()}, {"centre", source.offsets(n)}};
              },
          .make = [](const Arguments& given) -> Subject {
            return l2_ball(given.number("radius"), given.coefficients("centre"));
          }};
}
}  // namespace detail

}  // namespace firmly
