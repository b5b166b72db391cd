#pragma once

// The KKT code of total variation, with a blur and differences of its own.

#include <firmly/problems/classes/total_variation.hpp>

namespace firmly::detail {

/// Stationarity is r = Hᵀu + Dᵀv = 0, for u = Hx − y and v clipped to ±λ. The dual value is −½‖u‖² − ⟨y, u⟩.
/// Without a blur it takes u = −Dᵀv, and is a lower bound whatever the residual. Under a blur it is the
/// objective less three parts that cannot cancel: λ‖Dx‖₁ − ⟨v, Dx⟩, ½‖r‖² and |⟨r₀, x⟩|, where r₀ is r less
/// its mean. That is a bound up to ⟨r₀, x*⟩, and no figure depends on a constant added to both x and y.
Kkt judge_restoration(const Restoration& data, const Vector& x, const Vector& multipliers);

/// The multipliers are a flow of at most λ on each edge that balances the gradient at x. On a signal that is
/// a running sum; what remains, and the flow of an image, is sought by projected gradient steps while they
/// help.
Vector balancing_flow(const Restoration& data, const Vector& x);

}  // namespace firmly::detail
