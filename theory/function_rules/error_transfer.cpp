#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/function_rules/error_transfer.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <cmath>

namespace firmly::detail {

Accuracy transfer_accuracy(const Accuracy& part, const ErrorTransfer& transfer) {
  const double ratio = transfer.step_ratio;
  const double spread = std::max(ratio, 1 / ratio);  // The conjugate's step changes by the reciprocal.
  Accuracy whole{.relative = 2 * transfer.gain * (std::max(part.relative, 64 * ulp) + 2 * transfer.defect),
                 .floor = part.floor + transfer.shift,
                 .floor_per_step = spread * part.floor_per_step + transfer.drift,
                 .stiffness = spread * part.stiffness,
                 .max_abs = part.max_abs / transfer.stretch,
                 .min_step = part.min_step * spread,
                 .max_step = part.max_step / spread};
  if (whole.min_step > whole.max_step) {
    whole.min_step = part.min_step / ratio;
    whole.max_step = part.max_step / ratio;
  }
  // Half of the range is kept for the constants.
  if (transfer.shift > 0 || transfer.drift > 0) whole.max_abs /= 2;
  if (transfer.drift > 0)
    whole.max_step = std::clamp(whole.max_abs / (2 * transfer.drift), whole.min_step, whole.max_step);
  return whole;
}

Accuracy accuracy_by_moreau(const Accuracy& part) {
  Accuracy whole = transfer_accuracy(part, {.gain = 2});
  whole.floor = part.floor + part.floor_per_step + moreau_shift;
  whole.floor_per_step = part.floor + part.floor_per_step;
  whole.min_step = std::min(1.0, std::max({part.min_step, 1 / part.max_step, 1 / std::cbrt(part.max_abs)}));
  whole.max_step = 1 / whole.min_step;
  whole.max_abs = part.max_abs * whole.min_step;
  return whole;
}

Accuracy joint_accuracy(const std::vector<Function>& parts) {
  Accuracy joint = parts.front().accuracy();
  for (const Function& part : parts) {
    const Accuracy& own = part.accuracy();
    joint = {.relative = std::max(joint.relative, own.relative),
             .floor = std::max(joint.floor, own.floor),
             .floor_per_step = std::max(joint.floor_per_step, own.floor_per_step),
             .stiffness = std::max(joint.stiffness, own.stiffness),
             .max_abs = std::min(joint.max_abs, own.max_abs),
             .min_step = std::max(joint.min_step, own.min_step),
             .max_step = std::min(joint.max_step, own.max_step)};
  }
  return joint;
}

double coefficient_norm(const Coefficients& c, std::optional<Index> dimension) {
  return safe_norm(c.values()) *
         (c.is_uniform() ? std::sqrt(static_cast<double>(dimension.value_or(1024))) : 1);
}

}  // namespace firmly::detail
