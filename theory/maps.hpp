#pragma once

// Maps and their calculus, each with the averagedness θ and the Lipschitz constant L that follow from its
// parts. Each throws std::invalid_argument, with the rule that is broken, for an unfit part or parameter.

#include <firmly/theory/map.hpp>

#include <vector>

namespace firmly {

/// (1 − θ)I + θR, for 0 < θ ≤ 1, where R turns each pair of coordinates by the angle and keeps an odd last
/// one.
Map rotation(double angle, double theta = 1);

/// J(tA), which is ½-averaged. A is a monotone operator, a convex function or a convex set.
Map resolvent_map(const Subject& a, double step = 1);

/// 2J(tA) − I, which is nonexpansive, and a contraction if A is strongly monotone and Lipschitz.
Map reflected_resolvent_map(const Subject& a, double step = 1);

/// I − tA, for an operator or the gradient of a function. θ = t/2β if A is β-cocoercive and t ≤ 2β.
Map forward_step_map(const Subject& a, double step);

/// (1 − a)I + aT, for a weight a > 0. It is aθ-averaged if aθ ≤ 1.
Map relaxation(const Map& map, double weight);

/// x ↦ outer(inner(x)), with θ = (θ₁ + θ₂ − 2θ₁θ₂)/(1 − θ₁θ₂).
Map composition(const Map& outer, const Map& inner);

/// Σ wᵢTᵢ, for positive weights that add up to 1. Its θ and L are the weighted means.
Map convex_combination(const std::vector<Map>& maps, const Vector& weights);

/// For a map whose claims hold in the norm √⟨x, Mx⟩, with M symmetric and ≻ 0: the same map in the
/// coordinates M^½x, where they hold in the Euclidean norm and every law applies.
Map in_metric(const Map& map, const Matrix& metric);

}  // namespace firmly
