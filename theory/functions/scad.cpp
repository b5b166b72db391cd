#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct ClippedDeviationTerm {
  double weight;
  double reach;
  double value(double s) const {
    const double size = std::min(std::abs(s), reach * weight);
    const double bent = std::max(size - weight, 0.0);
    return weight * size - bent * bent * (0.5 / (reach - 1));
  }
  double prox(double s, double step) const { return std::copysign(prox_of_size(std::abs(s), step), s); }
  double prox_of_size(double size, double step) const {
    const double shrunk = std::max(size - step * weight, 0.0);
    if (step < reach - 1) {
      return shrunk <= weight
                 ? shrunk
                 : std::min(size, weight + (shrunk - weight) * ((reach - 1) / (reach - 1 - step)));
    }
    // The objective is concave from λ to aλ, so the best point below that stretch meets the best one above.
    const auto objective = [&](double p) { return 2 * step * value(p) + (p - size) * (p - size); };
    const double below = std::min(shrunk, weight);
    const double above = std::max(size, reach * weight);
    return objective(below) <= objective(above) ? below : above;
  }
  static double conjugate_value(double s) { return zero_if(s == 0); }  // as for any bounded penalty
};

}  // namespace

Function scad(const Coefficients& weight, double reach) {
  require_nonnegative("scad", "weight", weight);
  require(reach > 1 && reach < infinity, "scad: reach must be finite and above 1; got {}", reach);
  return separable({.name = "scad",
                    .coefficient = weight,
                    .claims = {.convex = false},
                    .simd = {.prox = formulas::scad_prox, .constant = reach}},
                   [reach](double w) {
                     return ClippedDeviationTerm{w, reach};
                   });
}

namespace detail {
Entry scad_entry() {
  return {.name = "scad",
          .formula =
              "f(x) = Σ h(xᵢ), with h(s) = λ|s| − (|s| − λ)₊²/2(a − 1) up to |s| = aλ and constant beyond; "
              "not convex",
          .parameters = {{"weight", "λ ≥ 0, a number or a vector", 1}, {"reach", "a > 1", 3.7}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"weight", source.weights(n, true)}, {"reach", 1 + source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject {
            return scad(given.coefficients("weight"), given.number("reach"));
          }};
}
}  // namespace detail

}  // namespace firmly
