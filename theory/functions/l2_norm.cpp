#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

namespace firmly {
using namespace detail;

Function l2_norm(double weight) {
  require_nonnegative("l2-norm", "weight", weight);
  return make_function({
      .name = "l2-norm",
      .value = [weight](ConstVectorRef x) { return weight * safe_norm(x); },
      .prox =
          [weight](ConstVectorRef x, double step, VectorRef out) {
            const double length = safe_norm(x);
            out = (length <= step * weight ? 0 : (length - step * weight) / length) * x;
          },
      .subgradient =
          [weight](ConstVectorRef x, VectorRef out) {
            const double length = safe_norm(x);
            out = weight * (x / (length > 0 ? length : 1));
          },
      .conjugate_value =
          [weight](ConstVectorRef y) { return zero_if(safe_norm(y) <= weight + membership_slack(weight)); },
      .conjugate_prox =
          [weight](ConstVectorRef y, double /*step*/, VectorRef out) {
            const double length = safe_norm(y);
            out = (length <= weight ? 1 : weight / length) * y;
          },
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry l2_norm_entry() {
  return {.name = "l2-norm",
          .formula = "f(x) = w‖x‖₂",
          .parameters = {{"weight", "w ≥ 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"weight", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return l2_norm(given.number("weight")); }};
}
}  // namespace detail

}  // namespace firmly
