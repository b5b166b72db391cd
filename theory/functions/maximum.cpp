#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/simplex_membership.hpp>
#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/simplex.hpp>

namespace firmly {
using namespace detail;

Function maximum() {
  return make_function({
      .name = "maximum",
      .value = [](ConstVectorRef x) { return x.maxCoeff(); },
      .prox =
          [](ConstVectorRef x, double step, VectorRef out) {
            // The entries are cut at one level, so that t is lost in all.
            const double level = kernels::simplex_level(as_span(x), step, as_output_span(out));
            kernels::clamp(as_span(x), -infinity, level, as_output_span(out));
          },
      .subgradient =
          [](ConstVectorRef x, VectorRef out) {
            Index greatest = 0;
            x.maxCoeff(&greatest);
            out.setZero();
            out[greatest] = 1;
          },
      .conjugate_value = [](ConstVectorRef y) { return zero_if(is_distribution(y)); },
      .conjugate_prox =
          [](ConstVectorRef y, double /*step*/, VectorRef out) {
            kernels::project_on_simplex(as_span(y), 1, as_output_span(out));
          },
      .accuracy = closed_form(1),
  });
}

namespace detail {
Entry maximum_entry() {
  return {.name = "maximum", .formula = "f(x) = max xᵢ", .make = [](const Arguments&) -> Subject {
            return maximum();
          }};
}
}  // namespace detail

}  // namespace firmly
