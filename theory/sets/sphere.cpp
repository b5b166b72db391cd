#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/radial.hpp>

#include <cmath>

namespace firmly {
using namespace detail;

Set sphere(double radius, const Coefficients& centre) {
  require_positive("sphere", "radius", radius);
  require_finite("sphere", "centre", centre.values());
  const Set ball = l2_ball(radius, centre);
  return make_set({
      .name = "sphere",
      .dimension = centre.dimension(),
      .project =
          [radius, centre](ConstVectorRef x, VectorRef out) {
            const double distance = distance_from_centre(x, centre);
            if (std::isnormal(distance) && std::isnormal(radius / distance)) {
              scale_about_centre(x, centre, radius / distance, out);
              return;
            }
            out = x.array() - centre.array(x.size());
            if (out.isZero(0)) out[0] = 1;
            // A subnormal length has too few digits to divide by.
            out /= out.cwiseAbs().maxCoeff();
            const double stretch = radius / out.norm();
            out = centre.array(x.size()) + stretch * out.array();
          },
      .contains =
          [radius, centre](ConstVectorRef x) {
            const double distance = distance_from_centre(x, centre);
            return std::abs(distance - radius) <= membership_slack(radius + safe_norm(x));
          },
      .support = [ball](ConstVectorRef y) { return ball.support(y); },
      .claims = {.convex = false},
      .accuracy = ball.accuracy(),
  });
}

namespace detail {
Entry sphere_entry() {
  return {.name = "sphere",
          .kind = Kind::set,
          .formula = "{x : ‖x − c‖₂ = r}, which is not convex",
          .parameters = {{"radius", "r > 0", 1}, {"centre", "c, a number or a vector", 0}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"radius", source.positive()}, {"centre", source.offsets(n)}};
              },
          .make = [](const Arguments& given) -> Subject {
            return sphere(given.number("radius"), given.coefficients("centre"));
          }};
}
}  // namespace detail

}  // namespace firmly
