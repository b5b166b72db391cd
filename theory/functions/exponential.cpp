#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/separable.hpp>
#include <firmly/theory/functions/wright_omega.hpp>

namespace firmly {
using namespace detail;
namespace {

struct ExponentialTerm {
  static double value(double s) { return std::exp(s); }
  static double prox(double s, double step) { return prox_of_exp(s, step); }
  static double slope(double s) { return std::exp(s); }
  static double conjugate_value(double s) { return s > 0 ? s * (std::log(s) - 1) : zero_if(s == 0); }
  /// q + t ln q = s, so w = q/t solves w + ln w = s/t − ln t.
  static double conjugate_prox(double s, double step) {
    return step * wright_omega(s / step - std::log(step));
  }
};

}  // namespace

Function exponential() {
  return separable({.name = "exponential",
                    .differentiable = true,
                    .accuracy = closed_form(1),
                    .simd = {formulas::exponential_prox, formulas::exponential_conjugate_prox}},
                   [](double) { return ExponentialTerm{}; });
}

namespace detail {
Entry exponential_entry() {
  return {.name = "exponential", .formula = "f(x) = Σ exp(xᵢ)", .make = [](const Arguments&) -> Subject {
            return exponential();
          }};
}
}  // namespace detail

}  // namespace firmly
