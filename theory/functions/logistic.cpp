#include <firmly/theory/functions/margin_loss.hpp>
#include <firmly/theory/functions/scalar_equations.hpp>

namespace firmly {
using namespace detail;
namespace {

struct LogisticLoss {
  static double value(double s) { return std::max(-s, 0.0) + std::log1p(std::exp(-std::abs(s))); }
  static double slope(double s) { return -1 / (1 + std::exp(s)); }

  /// p − s = t/(1 + exp p). Mirroring makes p positive; there the equation is convex in −p.
  static double prox(double s, double step) {
    const bool mirrored = s < -step / 2;
    const double from = mirrored ? -s - step : s;
    const double negated = descend_to_root(-std::max(from, 0.0), [=](double r) {
      const double miss = -slope(-r);
      return (r + from + step * miss) / (1 + step * miss * (1 - miss));
    });
    return mirrored ? negated : -negated;
  }

  static double conjugate_value(double s) {
    const double miss = std::clamp(-s, 0.0, 1.0);
    return entropy_term(miss) + entropy_term(1 - miss) + zero_between(-1, s, 0, 1);
  }

  /// The slope at the matching primal point, which unlike Moreau's difference does not cancel.
  static double conjugate_prox(double s, double step) { return slope(prox(s / step, 1 / step)); }
};

}  // namespace

Function logistic(const Coefficients& label) {
  return margin_loss<LogisticLoss>(
      "logistic", label, 0.25,
      {formulas::logistic_prox, formulas::logistic_conjugate_prox, formulas::logistic_slope});
}

namespace detail {
Entry logistic_entry() {
  return {.name = "logistic",
          .formula = "f(x) = Σ ln(1 + exp(−bᵢxᵢ))",
          .parameters = {label_parameter()},
          .draw = draw_labels,
          .make = [](const Arguments& given) -> Subject { return logistic(given.coefficients("label")); }};
}
}  // namespace detail

}  // namespace firmly
