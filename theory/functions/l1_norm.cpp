#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/kernels/elementwise.hpp>

namespace firmly {
using namespace detail;

Function l1_norm(const Coefficients& weight) {
  require_nonnegative("l1-norm", "weight", weight);
  return make_function({
      .name = "l1-norm",
      .dimension = weight.dimension(),
      .value = [weight](ConstVectorRef x) { return (weight.array(x.size()) * x.array().abs()).sum(); },
      .prox =
          [weight](ConstVectorRef x, double step, VectorRef out) {
            if (weight.is_uniform()) {
              kernels::soft_threshold(as_span(x), step * weight[0], as_output_span(out));
            } else {
              kernels::soft_threshold(as_span(x), step, as_span(weight.values()), as_output_span(out));
            }
          },
      .subgradient = [weight](ConstVectorRef x,
                              VectorRef out) { out = weight.array(x.size()) * x.array().sign(); },
      .conjugate_value =
          [weight](ConstVectorRef y) {
            return zero_if((y.array().abs() <= weight.array(y.size()) * (1 + membership_slack(1))).all());
          },
      .conjugate_prox =
          [weight](ConstVectorRef y, double /*step*/, VectorRef out) {
            out = y.array().max(-weight.array(y.size())).min(weight.array(y.size()));
          },
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry l1_norm_entry() {
  return {.name = "l1-norm",
          .formula = "f(x) = Σ wᵢ|xᵢ|",
          .parameters = {{"weight", "w ≥ 0, a number or a vector", 1}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"weight", source.weights(n, true)}};
              },
          .make = [](const Arguments& given) -> Subject { return l1_norm(given.coefficients("weight")); }};
}
}  // namespace detail

}  // namespace firmly
