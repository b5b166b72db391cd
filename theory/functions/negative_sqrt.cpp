#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct NegativeSqrtTerm {
  static double value(double s) { return s >= 0 ? -std::sqrt(s) : infinity; }
  static double prox(double s, double step) { return prox_of_root(s, step / 2); }
  static double slope(double s) { return -0.5 / std::sqrt(s); }
  static double conjugate_value(double s) { return s < 0 ? -0.25 / s : infinity; }
  static double conjugate_prox(double s, double step) { return -prox_of_reciprocal(-s, step / 4); }
};

}  // namespace

Function negative_sqrt() {
  return separable({.name = "negative-sqrt",
                    .differentiable = true,
                    .simd = {formulas::negative_sqrt_prox, formulas::negative_sqrt_conjugate_prox}},
                   [](double) { return NegativeSqrtTerm{}; });
}

namespace detail {
Entry negative_sqrt_entry() {
  return {.name = "negative-sqrt",
          .formula = "f(x) = −Σ √xᵢ, on x ≥ 0",
          .make = [](const Arguments&) -> Subject { return negative_sqrt(); }};
}
}  // namespace detail

}  // namespace firmly
