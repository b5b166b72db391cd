#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct LinearTerm {
  double c;
  double value(double s) const { return c * s; }
  double prox(double s, double step) const { return s - step * c; }
  double slope(double /*s*/) const { return c; }
  double conjugate_value(double s) const { return zero_between(c, s, c, std::abs(c)); }
  double conjugate_prox(double /*s*/, double /*step*/) const { return c; }
};

Function named_linear(const std::string& name, const Coefficients& slope) {
  require_finite(name, "slope", slope.values());
  return separable({.name = name,
                    .coefficient = slope,
                    .differentiable = true,
                    .claims = {.smooth = 0},
                    .simd = {formulas::linear_prox}},
                   [](double c) { return LinearTerm{c}; });
}

}  // namespace

Function zero_function() { return named_linear("zero", 0.0); }
Function linear_function(const Coefficients& slope) { return named_linear("linear", slope); }

namespace detail {
Entry zero_entry() {
  return {.name = "zero", .formula = "f(x) = 0", .make = [](const Arguments&) -> Subject {
            return zero_function();
          }};
}

Entry linear_entry() {
  return {
      .name = "linear",
      .formula = "f(x) = ⟨c, x⟩",
      .parameters = {{"slope", "c, a number or a vector", 1}},
      .draw =
          [](Source& source, Index n) {
            return Parameters{{"slope", source.offsets(n)}};
          },
      .make = [](const Arguments& given) -> Subject { return linear_function(given.coefficients("slope")); }};
}
}  // namespace detail

}  // namespace firmly
