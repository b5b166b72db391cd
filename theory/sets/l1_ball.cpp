#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/simplex_projection.hpp>

#include <cmath>

namespace firmly {
using namespace detail;

Set l1_ball(double radius) {
  require_nonnegative("l1-ball", "radius", radius);
  return make_set({
      .name = "l1-ball",
      .project =
          [radius, sizes = Vector()](ConstVectorRef x, VectorRef out) mutable {
            sizes = x.cwiseAbs();
            if (sizes.sum() <= radius) {
              out = x;
            } else if (radius == 0) {
              out.setZero();
            } else {
              project_on_simplex(sizes, radius, out);
              for (Index i = 0; i < x.size(); ++i) out[i] = std::copysign(out[i], x[i]);
            }
          },
      .contains =
          [radius](ConstVectorRef x) { return x.cwiseAbs().sum() <= radius + membership_slack(radius); },
      .support = [radius](ConstVectorRef y) { return radius * y.cwiseAbs().maxCoeff(); },
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry l1_ball_entry() {
  return {.name = "l1-ball",
          .kind = Kind::set,
          .formula = "{x : ‖x‖₁ ≤ r}",
          .parameters = {{"radius", "r ≥ 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"radius", source.chance(0.05) ? 0 : source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return l1_ball(given.number("radius")); }};
}
}  // namespace detail

}  // namespace firmly
