#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/separable.hpp>
#include <firmly/theory/functions/wright_omega.hpp>

#include <numbers>

namespace firmly {
using namespace detail;
namespace {

struct NegativeEntropyTerm {
  static double value(double s) { return entropy_term(s); }
  /// p + t(ln p + 1) = s, so w = p/t solves w + ln w = s/t − 1 − ln t.
  static double prox(double s, double step) { return step * wright_omega(s / step - 1 - std::log(step)); }
  static double slope(double s) { return std::log(s) + 1; }
  static double conjugate_value(double s) { return std::exp(s - 1); }
  static double conjugate_prox(double s, double step) { return prox_of_exp(s, step / std::numbers::e); }
};

}  // namespace

Function negative_entropy() {
  return separable({.name = "negative-entropy",
                    .differentiable = true,
                    .accuracy = closed_form(1),
                    .simd = {formulas::negative_entropy_prox, formulas::negative_entropy_conjugate_prox}},
                   [](double) { return NegativeEntropyTerm{}; });
}

namespace detail {
Entry negative_entropy_entry() {
  return {.name = "negative-entropy",
          .formula = "f(x) = Σ xᵢ ln xᵢ, on x ≥ 0",
          .make = [](const Arguments&) -> Subject { return negative_entropy(); }};
}
}  // namespace detail

}  // namespace firmly
