#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct AbsoluteTerm {
  double weight;
  double value(double s) const { return weight * std::abs(s); }
  double prox(double s, double step) const { return s - std::clamp(s, -step * weight, step * weight); }
  double slope(double s) const { return weight * sign_of(s); }
  double conjugate_value(double s) const { return zero_between(-weight, s, weight, weight); }
  double conjugate_prox(double s, double /*step*/) const { return std::clamp(s, -weight, weight); }
};

}  // namespace

Function l1_norm(const Coefficients& weight) {
  require_nonnegative("l1-norm", "weight", weight);
  return separable(
      {.name = "l1-norm", .coefficient = weight, .simd = {formulas::l1_prox, formulas::l1_conjugate_prox}},
      [](double w) { return AbsoluteTerm{w}; });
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
