#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>

namespace firmly {
using namespace detail;

Function squared_l2_norm(double weight) {
  require_positive("squared-l2-norm", "weight", weight);
  return make_function({
      .name = "squared-l2-norm",
      .value = [weight](ConstVectorRef x) { return weight / 2 * x.squaredNorm(); },
      .prox = [weight](ConstVectorRef x, double step, VectorRef out) { out = 1 / (1 + step * weight) * x; },
      .gradient = [weight](ConstVectorRef x, VectorRef out) { out = weight * x; },
      .conjugate_value = [weight](ConstVectorRef y) { return y.squaredNorm() / (2 * weight); },
      .conjugate_prox = [weight](ConstVectorRef y, double step,
                                 VectorRef out) { out = weight / (weight + step) * y; },
      .claims = {.smooth = weight, .strongly_convex = weight},
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry squared_l2_norm_entry() {
  return {.name = "squared-l2-norm",
          .formula = "f(x) = (w/2)‖x‖₂²",
          .parameters = {{"weight", "w > 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"weight", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return squared_l2_norm(given.number("weight")); }};
}
}  // namespace detail

}  // namespace firmly
