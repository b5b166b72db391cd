#pragma once

#include <firmly/problems/problem.hpp>
#include <firmly/problems/quadratic_program.hpp>

namespace firmly::detail {

/// Whether some lower bound, of a row or of a variable, lies above its upper bound.
bool has_crossed_bounds(const QuadraticProgram& program);

/// Whether a ray proves the program infeasible (multipliers of the rows; those of the bounds follow from
/// them) or unbounded. Entries of the wrong sign, and perhaps the tiniest ones, are first set to zero.
///
/// No test of a ray depends on the units of the rows, the variables or the objective. Each sum that must
/// vanish or keep a sign does so to 1e-12 of its own terms, so the ray is exact for a matrix whose entries
/// differ by that fraction, and the gain along it exceeds 1e-9 of its terms. The tolerance is only for the
/// feasible point.
bool certificate_stands(const QuadraticProgram& program, const Certificate& certificate, double tolerance);

}  // namespace firmly::detail
