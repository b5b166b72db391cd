#pragma once

// Operations on sets. Each result has the oracles that its parts allow, and claims and an accuracy that
// follow from theirs. It shares the parts' scratch space. Each throws std::invalid_argument, with the rule,
// for a part or a parameter that does not fit.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/function.hpp>
#include <firmly/theory/set.hpp>

#include <vector>

namespace firmly {

/// C + offset.
Set translated_set(const Set& set, const Coefficients& offset);

/// factor·C, for factor ≠ 0.
Set scaled_set(const Set& set, double factor);

/// QC, for a square Q with QᵀQ = I to within 1e-6. What it lacks of that enters the accuracy.
Set orthogonal_image(const Set& set, const Matrix& matrix);

/// C₁ × … × Cₖ. Sets that take any length need `sizes`, the length of each block.
Set product(const std::vector<Set>& sets, const std::vector<Index>& sizes = {});

/// {y : ⟨y, x⟩ ≤ 0 for all x in K}, for a convex cone K.
Set polar_cone(const Set& cone);

/// {(x, s) : f(x) ≤ s}, with s the last coordinate, for a convex f with a value. The projection searches for
/// a step of the prox, and may try steps below those that f declares. It is sure to half the digits of f. For
/// an f of any length, the set in dimension 1 is s ≥ 0.
Set epigraph(const Function& function);

/// C ∩ D for convex sets with projections, by Dykstra's method with momentum. It is sure to half the digits
/// of its parts, if they cross at an angle rather than touch. It has no support function. Sets that do not
/// meet are refused if they have a dimension; otherwise the projection throws std::runtime_error.
Set intersection(const Set& first, const Set& second);

/// The closure of C₁ + … + Cₖ, which has only a support function.
Set minkowski_sum(const std::vector<Set>& sets);

/// The closure of AC, which has only a support function.
Set linear_image(const Set& set, const Matrix& matrix);

}  // namespace firmly
