#pragma once

#include <firmly/algorithms/operand.hpp>

namespace firmly::detail {

/// Finds a zero of F + ∇s, for a monotone part F and a smooth, convex s, by forward–backward steps. They have
/// momentum and restarts if F is a subdifferential.
class InnerDescent {
 public:
  using Gradient = std::function<void(ConstVectorRef x, VectorRef out)>;

  /// Without a bound on the smoothness of s, the step is found by backtracking.
  InnerDescent(Operand part, Gradient gradient, std::optional<double> smooth, Index n,
               std::int64_t iterations);

  /// Improves x until the residual has fallen by 1e8 or to rounding level, or the iterations are used up.
  /// Returns a bound on the norm of an element of (F + ∇s)x.
  double improve(VectorRef x);

  double step() const { return step_; }

 private:
  void slope_at(ConstVectorRef x, VectorRef out);
  /// Takes one step from `ahead_` to `next_`, and returns the residual there.
  double advance();

  Operand part_;
  Gradient gradient_;
  bool backtracks_;
  std::int64_t iterations_;
  double longest_step_, step_;
  Vector ahead_, next_, slope_, moved_, work_;
};

}  // namespace firmly::detail
