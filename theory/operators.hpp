#pragma once

// The catalogue's operators. Each throws std::invalid_argument, with the rule, for an invalid parameter.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/operator.hpp>

namespace firmly {

/// x ↦ Mx + c, for M + Mᵀ ⪰ 0. It is λmin(M + Mᵀ)/2-strongly monotone and σmax(M)-Lipschitz.
Operator affine_operator(const Matrix& matrix, const Coefficients& offset = 0.0);

/// x ↦ Mx, for Mᵀ = −M: monotone and Lipschitz, yet not cocoercive.
Operator skew(const Matrix& matrix);

}  // namespace firmly
