#pragma once

// What the KKT code of these classes has in common. A NaN in a point always reaches a residual.

#include <firmly/problems/problem.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

namespace firmly::detail {

/// Both as one, with the greater norm and the greater relative size.
Residual worse_residual(const Residual& a, const Residual& b);

/// How far x is from x ≥ 0.
Residual negativity_of(ConstVectorRef x);

/// How far x is from x ≥ 0 and Σx = 1.
Residual simplex_residual(ConstVectorRef x);

/// The positive part of x, scaled to the sum 1. It is uniform if there is none.
Vector as_distribution(ConstVectorRef x);

/// Throws std::invalid_argument for a wrong length.
void require_unknowns(const Problem& problem, ConstVectorRef x);

/// The point's own, or else those that follow from x. Throws std::invalid_argument for a wrong length.
Vector multipliers_to_judge(const Problem& problem, const Candidate& point, Index count);

}  // namespace firmly::detail
