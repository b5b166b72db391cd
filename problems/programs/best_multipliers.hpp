#pragma once

#include <firmly/problems/quadratic_program.hpp>

namespace firmly::detail {

/// Multipliers of the rows and then the bounds that make x look as near to optimal as it is. They minimise a
/// sum of squares in which each multiplier pays for its distance to its bound, so no active set is guessed.
Vector best_multipliers(const QuadraticProgram& program, ConstVectorRef x);

}  // namespace firmly::detail
