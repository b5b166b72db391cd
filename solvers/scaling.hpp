#pragma once

#include <firmly/problems/problem.hpp>
#include <firmly/problems/quadratic_program.hpp>

namespace firmly::detail {

struct ScaledProgram {
  QuadraticProgram program;  ///< Without the names of its rows and columns.
  /// To the original variables. It takes no multipliers, those of the rows, or those of rows and bounds. It
  /// is linear, so it also serves for rays.
  Recovery unscale;
};

/// The same program in other units, in which each row of [Q Aᵀ; A 0] has a greatest entry near 1 (Ruiz's
/// equilibration) and the objective has a moderate size. The factors are powers of two, so nothing is
/// rounded.
/// It starts from the given units or from those that balance the geometric means of A, whichever suits the
/// data; `second_choice` takes the other.
ScaledProgram equilibrate(const QuadraticProgram& program, bool second_choice = false);

}  // namespace firmly::detail
