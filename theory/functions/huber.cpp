#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct HuberTerm {
  double delta;
  double value(double s) const {
    return std::abs(s) <= delta ? s * s / (2 * delta) : std::abs(s) - delta / 2;
  }
  double prox(double s, double step) const {
    return std::abs(s) <= delta + step ? delta / (delta + step) * s : s - std::copysign(step, s);
  }
  double slope(double s) const { return std::clamp(1 / delta * s, -1.0, 1.0); }
  double conjugate_value(double s) const { return delta / 2 * s * s + zero_between(-1, s, 1, 1); }
  double conjugate_prox(double s, double step) const {
    return std::clamp(1 / (1 + step * delta) * s, -1.0, 1.0);
  }
};

}  // namespace

Function huber(double delta) {
  require_positive("huber", "delta", delta);
  return separable({.name = "huber",
                    .coefficient = delta,
                    .differentiable = true,
                    .claims = {.smooth = 1 / delta},
                    .simd = {formulas::huber_prox, formulas::huber_conjugate_prox, formulas::huber_slope}},
                   [](double width) { return HuberTerm{width}; });
}

namespace detail {
Entry huber_entry() {
  return {.name = "huber",
          .formula = "f(x) = Σ h(xᵢ), with h(s) = s²/2δ for |s| ≤ δ and |s| − δ/2 beyond",
          .parameters = {{"delta", "δ > 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"delta", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return huber(given.number("delta")); }};
}
}  // namespace detail

}  // namespace firmly
