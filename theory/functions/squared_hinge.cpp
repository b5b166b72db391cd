#include <firmly/theory/functions/margin_loss.hpp>

namespace firmly {
using namespace detail;
namespace {

struct SquaredHingeLoss {
  static double value(double s) { return s >= 1 ? 0 : (1 - s) * (1 - s); }
  static double prox(double s, double step) { return s >= 1 ? s : (s + 2 * step) * (1 / (1 + 2 * step)); }
  static double slope(double s) { return 2 * std::min(s - 1, 0.0); }
  static double conjugate_value(double s) { return s * (1 + s / 4) + zero_between(-infinity, s, 0, 1); }
  static double conjugate_prox(double s, double step) {
    return std::min((s - step) * (1 / (1 + step / 2)), 0.0);
  }
};

}  // namespace

Function squared_hinge(const Coefficients& label) {
  return margin_loss<SquaredHingeLoss>(
      "squared-hinge", label, 2,
      {formulas::squared_hinge_prox, formulas::squared_hinge_conjugate_prox, formulas::squared_hinge_slope});
}

namespace detail {
Entry squared_hinge_entry() {
  return {
      .name = "squared-hinge",
      .formula = "f(x) = Σ max(1 − bᵢxᵢ, 0)²",
      .parameters = {label_parameter()},
      .draw = draw_labels,
      .make = [](const Arguments& given) -> Subject { return squared_hinge(given.coefficients("label")); }};
}
}  // namespace detail

}  // namespace firmly
