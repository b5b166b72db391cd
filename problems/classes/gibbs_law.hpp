#pragma once

#include <firmly/problems/classes/max_entropy.hpp>

namespace firmly::detail {

/// The distribution p ∝ exp(−Aᵀv), with its multipliers v ≥ 0.
struct GibbsLaw {
  Vector multipliers{};
  Vector probabilities{};
  double dual_value = 0;  ///< ⟨b, v⟩ + ln Σ exp(−Aᵀv).
};

/// The fit holds a dense matrix of this order at most.
inline constexpr Index most_fitted_moments = 2000;

/// Minimises the dual value to rounding, by damped Newton steps on the multipliers that are free. It ends
/// early at a negative value, since no entropy is negative and v then shows that the bounds cannot be met.
/// `may_go_on` is asked before each step.
GibbsLaw fit_gibbs_law(const MomentBounds& data, const std::function<bool()>& may_go_on);

}  // namespace firmly::detail
