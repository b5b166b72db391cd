#pragma once

// The catalogue's operators. Each throws std::invalid_argument, with the rule, for an invalid parameter.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/operator.hpp>

namespace firmly {

/// x ↦ Mx + c, for M + Mᵀ ⪰ 0. It is λmin(M + Mᵀ)/2-strongly monotone and σmax(M)-Lipschitz.
Operator affine_operator(const Matrix& matrix, const Coefficients& offset = 0.0);

/// x ↦ Mx, for Mᵀ = −M: monotone and Lipschitz, yet not cocoercive.
Operator skew(const Matrix& matrix);

/// x ↦ zx on ℂᵏ, stored as k pairs (real, imaginary). It is monotone, and has resolvents, iff Re z ≥ 0.
Operator complex_multiplier(double real, double imaginary, Index pairs = 1);

/// In each coordinate 0 left of the origin, [0, h] at it and h right of it, for h > 0.
Operator maximal_step(double height = 1);

/// (x, u) ↦ (∂ₓL, −∂ᵤL) for L = ½⟨x, Px⟩ + ⟨u, Mx⟩ − ½⟨u, Qu⟩, with P and Q symmetric and ⪰ 0.
Operator saddle_subdifferential(const Matrix& convex, const Matrix& coupling, const Matrix& concave);

/// (x, v) ↦ (Px + q + Aᵀv, b − Ax), whose zeros are the solutions and multipliers of
/// min ½⟨x, Px⟩ + ⟨q, x⟩ subject to Ax = b, with P symmetric and ⪰ 0.
Operator kkt_operator(const Matrix& hessian, const Vector& cost, const Matrix& matrix, const Vector& target);

}  // namespace firmly
