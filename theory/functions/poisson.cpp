#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct PoissonTerm {
  double count;
  double value(double s) const {
    if (count == 0) return s + zero_if(s >= 0);
    return s > 0 ? (s - count) - count * std::log(s / count) : infinity;
  }
  double prox(double s, double step) const { return prox_of_log_barrier(s - step, step * count); }
  double slope(double s) const { return count == 0 ? 1 : 1 - count / s; }
  double conjugate_value(double s) const {
    if (count == 0) return zero_between(-infinity, s, 1, 1);
    return s < 1 ? -count * std::log1p(-s) : infinity;
  }
  double conjugate_prox(double s, double step) const {
    // The gap to 1 must survive the subtraction, or the value there would be infinite.
    return 1 - std::max(prox_of_log_barrier(1 - s, step * count), count == 0 ? 0 : ulp);
  }
};

}  // namespace

Function poisson(const Coefficients& count) {
  require_nonnegative("poisson", "count", count);
  return separable({.name = "poisson",
                    .coefficient = count,
                    .differentiable = count.values().minCoeff() > 0,
                    .accuracy = closed_form(1 + count.values().norm()),
                    .simd = {formulas::poisson_prox, formulas::poisson_conjugate_prox}},
                   [](double b) { return PoissonTerm{b}; });
}

namespace detail {
Entry poisson_entry() {
  return {.name = "poisson",
          .formula = "f(x) = Σ bᵢ ln(bᵢ/xᵢ) − bᵢ + xᵢ, on x ≥ 0",
          .parameters = {{"count", "b ≥ 0, a number or a vector", 1}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"count", source.weights(n, true)}};
              },
          .make = [](const Arguments& given) -> Subject { return poisson(given.coefficients("count")); }};
}
}  // namespace detail

}  // namespace firmly
