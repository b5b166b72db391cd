#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/separable.hpp>
#include <firmly/theory/functions/wright_omega.hpp>

namespace firmly {
using namespace detail;
namespace {

struct RelativeEntropyTerm {
  double reference;
  double value(double s) const { return reference * entropy_term(s / reference) + (reference - s); }
  /// p + t ln(p/r) = s, so w = p/t solves w + ln w = s/t + ln(r/t).
  double prox(double s, double step) const {
    return step * wright_omega(s / step + std::log(reference / step));
  }
  double slope(double s) const { return std::log(s / reference); }
  double conjugate_value(double s) const { return reference * std::expm1(s); }
  double conjugate_prox(double s, double step) const { return prox_of_exp(s, step * reference); }
};

}  // namespace

Function relative_entropy(const Coefficients& reference) {
  require_positive("relative-entropy", "reference", reference);
  return separable({.name = "relative-entropy",
                    .coefficient = reference,
                    .differentiable = true,
                    .accuracy = closed_form(1 + reference.values().norm()),
                    .simd = {formulas::relative_entropy_prox, formulas::relative_entropy_conjugate_prox}},
                   [](double r) { return RelativeEntropyTerm{r}; });
}

namespace detail {
Entry relative_entropy_entry() {
  return {.name = "relative-entropy",
          .formula = "f(x) = Σ xᵢ ln(xᵢ/rᵢ) − xᵢ + rᵢ, on x ≥ 0",
          .parameters = {{"reference", "r > 0, a number or a vector", 1}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"reference", source.weights(n, false)}};
              },
          .make = [](const Arguments& given) -> Subject {
            return relative_entropy(given.coefficients("reference"));
          }};
}
}  // namespace detail

}  // namespace firmly
