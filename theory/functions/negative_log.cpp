#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct NegativeLogTerm {
  double weight;
  double value(double s) const { return s > 0 ? -weight * std::log(s) : infinity; }
  double prox(double s, double step) const { return prox_of_log_barrier(s, step * weight); }
  double slope(double s) const { return -weight / s; }
  double conjugate_value(double s) const { return value(-s / weight) - weight; }
  double conjugate_prox(double s, double step) const { return -prox(-s, step); }
};

}  // namespace

Function negative_log(const Coefficients& weight) {
  require_positive("negative-log", "weight", weight);
  return separable({.name = "negative-log",
                    .coefficient = weight,
                    .differentiable = true,
                    .simd = {formulas::negative_log_prox, formulas::negative_log_conjugate_prox}},
                   [](double w) { return NegativeLogTerm{w}; });
}

namespace detail {
Entry negative_log_entry() {
  return {
      .name = "negative-log",
      .formula = "f(x) = −Σ wᵢ ln xᵢ, on x > 0",
      .parameters = {{"weight", "w > 0, a number or a vector", 1}},
      .draw =
          [](Source& source, Index n) {
            return Parameters{{"weight", source.weights(n, false)}};
          },
      .make = [](const Arguments& given) -> Subject { return negative_log(given.coefficients("weight")); }};
}
}  // namespace detail

}  // namespace firmly
