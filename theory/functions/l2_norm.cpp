#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/kernels/scaling.hpp>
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
            kernels::scale(as_span(x), part_factor(kernels::BallPart::beyond, safe_norm(x), step * weight),
                           as_output_span(out));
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
            kernels::scale(as_span(y), part_factor(kernels::BallPart::within, safe_norm(y), weight),
                           as_output_span(out));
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
