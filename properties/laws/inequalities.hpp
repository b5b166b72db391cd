#pragma once

// The inequalities that define the classes of functions and operators. The laws put them to points with error
// radii, and worst-case analysis to symbols.
//
// For u ∈ Ap and r ∈ Aq, `apart` is p − q and `change` is u − r.

#include <cmath>

namespace firmly::detail::inequality {

template <class V>
auto monotone(const V& apart, const V& change) {
  return dot(change, apart) >= 0;
}

template <class V>
auto strongly_monotone(const V& apart, const V& change, double modulus) {
  return dot(change, apart) >= modulus * squared_norm(apart);
}

template <class V>
auto cocoercive(const V& apart, const V& change, double constant) {
  return dot(change, apart) >= constant * squared_norm(change);
}

template <class V>
auto lipschitz(const V& apart, const V& change, double constant) {
  return norm(change) <= constant * norm(apart);
}

/// Multiplied by θ, which may be 0 for a translation.
template <class V>
auto averaged(const V& apart, const V& change, double theta) {
  return theta * squared_norm(change) + (1 - theta) * squared_norm(apart - change) <=
         theta * squared_norm(apart);
}

/// f(p + move) ≥ f(p) + ⟨u, move⟩ + (μ/2)‖move‖², for u ∈ ∂f(p).
template <class Number, class V>
auto subgradient(const Number& at_end, const Number& at_p, const V& u, const V& move, double modulus) {
  return at_end >= at_p + dot(u, move) + modulus / 2 * squared_norm(move);
}

/// The same with ‖change − μ·move‖²/2(L − μ) more on the right, where the gradient changes so along the move.
/// Points that obey it in every pair belong to some μ-strongly convex, L-smooth function.
template <class Number, class V>
auto smooth_interpolation(const Number& at_end, const Number& at_p, const V& u, const V& move,
                          const V& change, double modulus, double smooth) {
  const Number gain = smooth > modulus ? squared_norm(modulus > 0 ? change - modulus * move : change) /
                                             (2 * (smooth - modulus))
                                       : Number();
  return subgradient(at_end, at_p + gain, u, move, modulus);
}

}  // namespace firmly::detail::inequality
