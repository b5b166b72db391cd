#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/simplex.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <cmath>

namespace firmly {
using namespace detail;

Function linf_norm(double weight) {
  require_nonnegative("linf-norm", "weight", weight);
  return make_function({
      .name = "linf-norm",
      .value = [weight](ConstVectorRef x) { return weight * largest_size(x); },
      .prox =
          [weight](ConstVectorRef x, double step, VectorRef out) {
            const double level = kernels::l1_ball_level(as_span(x), step * weight, as_output_span(out));
            kernels::clamp(as_span(x), -level, level, as_output_span(out));
          },
      .subgradient =
          [weight](ConstVectorRef x, VectorRef out) {
            Index largest = 0;
            out.setZero();
            if (x.cwiseAbs().maxCoeff(&largest) > 0) out[largest] = std::copysign(weight, x[largest]);
          },
      .conjugate_value =
          [weight](ConstVectorRef y) {
            return zero_if(kernels::careful_sum_of_sizes(as_span(y)) <= weight + membership_slack(weight));
          },
      .conjugate_prox =
          [weight](ConstVectorRef y, double /*step*/, VectorRef out) {
            kernels::project_on_l1_ball(as_span(y), weight, as_output_span(out));
          },
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry linf_norm_entry() {
  return {.name = "linf-norm",
          .formula = "f(x) = w·max |xᵢ|",
          .parameters = {{"weight", "w ≥ 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"weight", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return linf_norm(given.number("weight")); }};
}
}  // namespace detail

}  // namespace firmly
