#include <firmly/algorithms/primal_dual.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace firmly::detail {

double PrimalDual::tune_primal_step(double norm, double smooth) {
  const double stiffness = smooth + (norm > 0 ? splitting().curvature.value_or(1 / norm) * norm * norm : 0);
  return tune({.name = "step",
               .usual = stiffness > 0 ? 1 / stiffness : 1,
               .limit = 2 / smooth,
               .since = smooth > 0 ? claim_in_words("h", smooth, "smooth") : ""});
}

double PrimalDual::tune_dual_step(double norm, double step, double reserved) {
  // An unguarded step may leave no room.
  const double room = 1 / step > reserved ? 1 / step - reserved : 1 / step;
  return tune({.name = "dual-step",
               .usual = norm > 0 ? std::max(0.99 * (room - reserved), room / 10) / (norm * norm) : 1,
               .limit = room / (norm * norm),
               .since = fmt::format("‖A‖ ≤ {} and the step is {}", norm, step)});
}

double PrimalDual::tune_penalty(double norm, double weight) {
  const double matched = typical_curvature(splitting()) / (norm > 0 ? norm * norm : 1);
  return tune({.name = "step", .usual = weight * splitting().curvature.value_or(matched)});
}

Metric PrimalDual::saddle_metric(const Operand& a, double step, double dual_step, double sign) const {
  return {.apply =
              [a, step, dual_step, sign, x = x_, v = v_](ConstVectorRef z, VectorRef out) {
                a.adjoint(v.of(z), x.of(out));
                a.image(x.of(z), v.of(out));
                x.of(out) = x.of(z) / step + sign * x.of(out);
                v.of(out) = v.of(z) / dual_step + sign * v.of(out);
              },
          .norm = std::max(1 / step, 1 / dual_step) + a.norm()};
}

double PrimalDual::saddle_gain(double norm, double step, double dual_step) {
  return (1 + 2 * dual_step * (1 + norm)) * (1 + 2 * step * norm);
}

}  // namespace firmly::detail
