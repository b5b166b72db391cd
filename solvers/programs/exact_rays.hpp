#pragma once

#include <firmly/problems/quadratic_program.hpp>

#include <firmly/theory/linear_algebra/supernodes.hpp>

#include <optional>

namespace firmly::detail {

// A cone is held as the constraints of a program whose bounds are all zero or infinite.

/// The directions d with Qd = 0 in which no constraint ever comes nearer. It keeps the linear cost.
QuadraticProgram recession_cone(const QuadraticProgram& program);

/// The multipliers v of the rows for which v and −Aᵀv belong only to finite bounds.
QuadraticProgram multiplier_cone(const QuadraticProgram& program);

/// A ray of a recession cone along which one variable alone lowers the cost, however little, if there is one.
std::optional<Vector> improving_axis(const QuadraticProgram& cone);

/// Moves a ray that is nearly in a cone into it, to within the rounding of each row's own terms, by the least
/// relative changes of its entries. Those below `tiny` times the greatest are dropped. Absent if that fails.
std::optional<Vector> exact_ray(const QuadraticProgram& cone, Vector ray, double tiny,
                                const Heartbeat& heartbeat);

}  // namespace firmly::detail
