#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct CountingTerm {
  double weight;
  double value(double s) const { return s == 0 ? 0 : weight; }
  double prox(double s, double step) const { return std::abs(s) <= std::sqrt(2 * step * weight) ? 0 : s; }
  static double conjugate_value(double s) { return zero_if(s == 0); }  // as for any bounded penalty
};

}  // namespace

Function l0_penalty(const Coefficients& weight) {
  require_nonnegative("l0-penalty", "weight", weight);
  return separable(
      {.name = "l0-penalty", .coefficient = weight, .claims = {.convex = false}, .simd = {formulas::l0_prox}},
      [](double w) { return CountingTerm{w}; });
}

namespace detail {
Entry l0_penalty_entry() {
  return {.name = "l0-penalty",
          .formula = "f(x) = Σ λᵢ over the nonzero xᵢ; not convex",
          .parameters = {{"weight", "λ ≥ 0, a number or a vector", 1}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"weight", source.weights(n, true)}};
              },
          .make = [](const Arguments& given) -> Subject { return l0_penalty(given.coefficients("weight")); }};
}
}  // namespace detail

}  // namespace firmly
