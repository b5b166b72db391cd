#pragma once

// The calculus of operators. A rule carries over the oracles and constants that its parts allow and leaves
// out the rest. It throws std::invalid_argument, with the rule that is broken, for an unfit part or
// parameter.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/function.hpp>
#include <firmly/theory/operator.hpp>
#include <firmly/theory/set.hpp>

#include <vector>

namespace firmly {

/// ∂f, for a convex f. The gradient becomes `apply` unless f may be infinite somewhere, that is, unless f has
/// a value and does not claim to be smooth.
Operator subdifferential(const Function& f);

/// The normal cone of a convex set, whose resolvent is the projection.
Operator normal_cone(const Set& set);

/// x ↦ c + a·A(x + d), for a scale a > 0, an offset c and a shift d.
Operator affine_change(const Operator& a, double scale, const Coefficients& offset = 0.0,
                       const Coefficients& shift = 0.0);

/// A⁻¹, for a monotone A with either resolvent. Strong monotonicity and cocoercivity change places.
Operator inverse(const Operator& a);

/// A + B, for single-valued parts. The μ add and the L add. It has no resolvent.
Operator operator_sum(const Operator& a, const Operator& b);

/// x ↦ MᵀA(Mx), for a single-valued A, with constants μ·σmin² and L·σmax². It has no resolvent.
Operator congruence(const Operator& a, const Matrix& matrix);

/// (x₁, x₂, …) ↦ (A₁x₁, A₂x₂, …). The lengths of the blocks may be left out if each part has a dimension.
Operator concatenation(const std::vector<Operator>& parts, const std::vector<Index>& sizes = {});

/// (I − J(λA))/λ, for a monotone A and λ > 0. It is single-valued and λ-cocoercive.
Operator yosida(const Operator& a, double lambda);

}  // namespace firmly
