#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/operators.hpp>

#include <algorithm>

namespace firmly {
using namespace detail;

Operator maximal_step(double height) {
  require_positive("maximal-step", "height", height);
  return make_operator({
      .name = "maximal-step",
      .resolvent =
          [height](ConstVectorRef x, double step, VectorRef out) {
            for (Index i = 0; i < x.size(); ++i)
              out[i] = x[i] < 0 ? x[i] : std::max(x[i] - step * height, 0.0);
          },
      // The inverse is the normal cone of [0, h].
      .inverse_resolvent =
          [height](ConstVectorRef x, double /*step*/, VectorRef out) {
            for (Index i = 0; i < x.size(); ++i) out[i] = std::clamp(x[i], 0.0, height);
          },
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry maximal_step_entry() {
  return {.name = "maximal-step",
          .kind = Kind::operator_,
          .formula = "(Ax)ᵢ = 0 for xᵢ < 0, [0, h] for xᵢ = 0, and h for xᵢ > 0",
          .parameters = {{"height", "h > 0", 1}},
          .draw =
              [](Source& source, Index /*n*/) {
                return Parameters{{"height", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return maximal_step(given.number("height")); }};
}
}  // namespace detail

}  // namespace firmly
