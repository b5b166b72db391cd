#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/kernels/reductions.hpp>
#include <firmly/theory/kernels/simplex.hpp>
#include <firmly/theory/sets.hpp>

namespace firmly {
using namespace detail;

Set l1_ball(double radius) {
  require_nonnegative("l1-ball", "radius", radius);
  return make_set({
      .name = "l1-ball",
      .project = [radius](
                     ConstVectorRef x,
                     VectorRef out) { kernels::project_on_l1_ball(as_span(x), radius, as_output_span(out)); },
      .contains =
          [radius](ConstVectorRef x) {
            return kernels::careful_sum_of_sizes(as_span(x)) <= radius + membership_slack(radius);
          },
      .support = [radius](ConstVectorRef y) { return radius * kernels::largest_size(as_span(y)); },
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
