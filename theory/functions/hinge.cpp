#include <firmly/theory/functions/margin_loss.hpp>

namespace firmly {
using namespace detail;
namespace {

struct HingeLoss {
  static double value(double s) { return std::max(1 - s, 0.0); }
  static double prox(double s, double step) { return std::min(s + step, std::max(s, 1.0)); }
  static double slope(double s) { return s < 1 ? -1 : 0; }
  static double conjugate_value(double s) { return s + zero_between(-1, s, 0, 1); }
  static double conjugate_prox(double s, double step) { return std::clamp(s - step, -1.0, 0.0); }
};

}  // namespace

Function hinge(const Coefficients& label) {
  return margin_loss<HingeLoss>("hinge", label, std::nullopt,
                                {formulas::hinge_prox, formulas::hinge_conjugate_prox});
}

namespace detail {
Entry hinge_entry() {
  return {.name = "hinge",
          .formula = "f(x) = Σ max(1 − bᵢxᵢ, 0)",
          .parameters = {label_parameter()},
          .draw = draw_labels,
          .make = [](const Arguments& given) -> Subject { return hinge(given.coefficients("label")); }};
}
}  // namespace detail

}  // namespace firmly
