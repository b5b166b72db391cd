#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct MinimaxConcaveTerm {
  double weight;
  double reach;
  double value(double s) const {
    const double size = std::min(std::abs(s), reach * weight);
    return size * (weight - size / (2 * reach));
  }
  /// From t = γ on, the objective is concave up to γλ, so only 0 and s compete.
  double prox(double s, double step) const {
    const double size = std::abs(s);
    if (step >= reach) return size <= weight * std::sqrt(step * reach) ? 0 : s;
    return std::copysign(std::min(size, std::max(size - step * weight, 0.0) * (reach / (reach - step))), s);
  }
  static double conjugate_value(double s) { return zero_if(s == 0); }  // as for any bounded penalty
};

}  // namespace

Function mcp(const Coefficients& weight, double reach) {
  require_nonnegative("mcp", "weight", weight);
  require_positive("mcp", "reach", reach);
  return separable({.name = "mcp",
                    .coefficient = weight,
                    .claims = {.convex = false},
                    .simd = {.prox = formulas::mcp_prox, .constant = reach}},
                   [reach](double w) {
                     return MinimaxConcaveTerm{w, reach};
                   });
}

namespace detail {
Entry mcp_entry() {
  return {
      .name = "mcp",
      .formula = "f(x) = Σ h(xᵢ), with h(s) = λ|s| − s²/2γ up to |s| = γλ and constant beyond; not convex",
      .parameters = {{"weight", "λ ≥ 0, a number or a vector", 1}, {"reach", "γ > 0", 3}},
      .draw =
          [](Source& source, Index n) {
            return Parameters{{"weight", source.weights(n, true)}, {"reach", source.positive()}};
          },
      .make = [](const Arguments& given) -> Subject {
        return mcp(given.coefficients("weight"), given.number("reach"));
      }};
}
}  // namespace detail

}  // namespace firmly
