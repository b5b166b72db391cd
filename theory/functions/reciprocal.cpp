#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct ReciprocalTerm {
  static double value(double s) { return s > 0 ? 1 / s : infinity; }
  static double prox(double s, double step) { return prox_of_reciprocal(s, step); }
  static double slope(double s) { return -1 / (s * s); }
  static double conjugate_value(double s) { return s <= 0 ? -2 * std::sqrt(-s) : infinity; }
  static double conjugate_prox(double s, double step) { return -prox_of_root(-s, step); }
};

}  // namespace

Function reciprocal() {
  return separable({.name = "reciprocal",
                    .differentiable = true,
                    .simd = {formulas::reciprocal_prox, formulas::reciprocal_conjugate_prox}},
                   [](double) { return ReciprocalTerm{}; });
}

namespace detail {
Entry reciprocal_entry() {
  return {.name = "reciprocal",
          .formula = "f(x) = Σ 1/xᵢ, on x > 0",
          .make = [](const Arguments&) -> Subject { return reciprocal(); }};
}
}  // namespace detail

}  // namespace firmly
