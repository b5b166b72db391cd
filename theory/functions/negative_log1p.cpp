#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct NegativeLog1pTerm {
  double gain;
  double value(double s) const { return s >= 0 ? -std::log1p(gain * s) : infinity; }
  /// (p − s)(p + 1/a) = t, unless that p is negative.
  double prox(double s, double step) const {
    const double push = s / gain + step;
    return push <= 0 ? 0 : prox_of_log_barrier(s - 1 / gain, push);
  }
  double slope(double s) const { return -gain / (1 + gain * s); }
  double conjugate_value(double s) const {
    const double share = std::min(-s / gain, 1.0);
    return share > 0 ? (share - 1) - std::log(share) : infinity;
  }
  double conjugate_prox(double s, double step) const {
    return s <= -gain ? s : -prox_of_log_barrier(-s - step / gain, step);
  }
};

}  // namespace

Function negative_log1p(const Coefficients& gain) {
  require_positive("negative-log1p", "gain", gain);
  return separable({.name = "negative-log1p",
                    .coefficient = gain,
                    .accuracy = closed_form(1),
                    .simd = {formulas::negative_log1p_prox, formulas::negative_log1p_conjugate_prox}},
                   [](double a) { return NegativeLog1pTerm{a}; });
}

namespace detail {
Entry negative_log1p_entry() {
  return {
      .name = "negative-log1p",
      .formula = "f(x) = −Σ ln(1 + aᵢxᵢ), on x ≥ 0",
      .parameters = {{"gain", "a > 0, a number or a vector", 1}},
      .draw =
          [](Source& source, Index n) {
            return Parameters{{"gain", source.weights(n, false)}};
          },
      .make = [](const Arguments& given) -> Subject { return negative_log1p(given.coefficients("gain")); }};
}
}  // namespace detail

}  // namespace firmly
