#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/simplex_membership.hpp>
#include <firmly/theory/sets/simplex_projection.hpp>

namespace firmly {
using namespace detail;

Function maximum() {
  return make_function({
      .name = "maximum",
      .value = [](ConstVectorRef x) { return x.maxCoeff(); },
      .prox =
          [](ConstVectorRef x, double step, VectorRef out) {
            // The entries are cut at one level, so that t is lost in all.
            project_on_simplex(x, step, out);
            const double level = x.maxCoeff() - out.maxCoeff();
            out = x.cwiseMin(level);
          },
      .subgradient =
          [](ConstVectorRef x, VectorRef out) {
            Index greatest = 0;
            x.maxCoeff(&greatest);
            out.setZero();
            out[greatest] = 1;
          },
      .conjugate_value = [](ConstVectorRef y) { return zero_if(is_distribution(y)); },
      .conjugate_prox = [](ConstVectorRef y, double /*step*/,
                           VectorRef out) { project_on_simplex(y, 1, out); },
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
