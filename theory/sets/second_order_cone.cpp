#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/kernels/scaling.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>

namespace firmly {
using namespace detail;

Set second_order_cone() {
  // The polar cone is the mirror image, with s ≤ −‖v‖.
  static constexpr auto within = [](ConstVectorRef x, double side) {
    const double length = safe_norm(x.head(x.size() - 1));
    return length - side * x[x.size() - 1] <= membership_slack(length);
  };
  return make_set({
      .name = "second-order-cone",
      .project =
          [](ConstVectorRef x, VectorRef out) {
            const Index last = x.size() - 1;
            const double length = safe_norm(x.head(last));
            if (length <= x[last]) {
              kernels::scale(as_span(x), 1, as_output_span(out));
            } else if (length <= -x[last]) {
              kernels::set_all(0, as_output_span(out));
            } else {
              const double height = length / 2 + x[last] / 2;
              kernels::scale(as_span(x), height / length, as_output_span(out));
              out[last] = height;
            }
          },
      .contains = [](ConstVectorRef x) { return within(x, 1); },
      .support = [](ConstVectorRef y) { return zero_if(within(y, -1)); },
      .claims = {.cone = true},
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry second_order_cone_entry() {
  return {.name = "second-order-cone",
          .kind = Kind::set,
          .formula = "{(v, s) : ‖v‖₂ ≤ s}, with s the last coordinate",
          .make = [](const Arguments& /*given*/) -> Subject { return second_order_cone(); }};
}
}  // namespace detail

}  // namespace firmly
