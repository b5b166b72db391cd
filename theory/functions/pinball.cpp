#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct PinballTerm {
  double low;
  double high;
  double value(double s) const { return std::max(low * s, high * s); }
  double prox(double s, double step) const { return s - std::clamp(s, step * low, step * high); }
  double slope(double s) const { return std::clamp(sign_of(s), low, high); }
  double conjugate_value(double s) const { return zero_between(low, s, high, 1); }
  double conjugate_prox(double s, double /*step*/) const { return std::clamp(s, low, high); }
};

}  // namespace

Function pinball(double quantile) {
  require(quantile >= 0 && quantile <= 1, "pinball: quantile must be from 0 to 1; got {}", quantile);
  return separable({.name = "pinball",
                    .coefficient = quantile,
                    .accuracy = closed_form(1),
                    .simd = {formulas::pinball_prox, formulas::pinball_conjugate_prox}},
                   [](double level) {
                     return PinballTerm{level - 1, level};
                   });
}

namespace detail {
Entry pinball_entry() {
  return {.name = "pinball",
          .formula = "f(x) = Σ max(τxᵢ, (τ − 1)xᵢ)",
          .parameters = {{"quantile", "τ, from 0 to 1", 0.5}},
          .draw =
              [](Source& source, Index) {
                const double quarter = static_cast<double>(source.integer(0, 4)) / 4;
                return Parameters{{"quantile", source.chance(0.5) ? quarter : source.uniform()}};
              },
          .make = [](const Arguments& given) -> Subject { return pinball(given.number("quantile")); }};
}
}  // namespace detail

}  // namespace firmly
