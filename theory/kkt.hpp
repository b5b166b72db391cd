#pragma once

namespace firmly::detail {

/// An equation that a solution satisfies, as ∞-norms.
struct Residual {
  double norm = 0;
  double largest_term = 0;

  double relative() const { return norm / (1 + largest_term); }
};

/// How far a point is from the optimality conditions of the original, unscaled problem.
struct Kkt {
  double objective = 0;  ///< With its constant.
  double dual_objective = 0;
  Residual primal{};  ///< Of the constraints.
  Residual dual{};    ///< Of stationarity and the constraints on the multipliers.

  double gap() const;
  /// The gap over max(1, |objective|).
  double relative_gap() const;
  /// The least tolerance that the point meets: the greatest of the three relative figures, or ∞ if one is
  /// NaN.
  double error() const;
};

}  // namespace firmly::detail
