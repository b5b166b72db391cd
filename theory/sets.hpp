#pragma once

// The catalogue's sets. Each throws std::invalid_argument, with the rule, for an invalid parameter.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/set.hpp>

namespace firmly {

/// {x : lower ≤ x ≤ upper}. A bound may be infinite.
Set box(const Coefficients& lower, const Coefficients& upper);

/// {x : ‖x − centre‖₂ ≤ radius}, for radius ≥ 0.
Set l2_ball(double radius = 1, const Coefficients& centre = 0.0);

/// {x ≥ 0 : Σ xᵢ = total}, for total > 0. The projection takes linear time on average.
Set simplex(double total = 1);

/// {x : ⟨normal, x⟩ ≤ offset}, for normal ≠ 0.
Set halfspace(const Vector& normal, double offset = 0);

/// {x : ⟨normal, x⟩ = offset}, for normal ≠ 0.
Set hyperplane(const Vector& normal, double offset = 0);

/// {x : lower ≤ ⟨normal, x⟩ ≤ upper}, for normal ≠ 0. A bound may be infinite.
Set slab(const Vector& normal, double lower = -1, double upper = 1);

/// {x : Ax = target}. Rows may depend on one another, if the equations have a solution. The declared accuracy
/// grows with the condition number of A once its rows have length 1.
Set affine_set(const Matrix& matrix, const Coefficients& target = 0.0);

/// {x : x ≥ 0}.
Set nonnegative_orthant();

/// The set whose only member is `location`.
Set point(const Coefficients& location = 0.0);

/// {x : ‖x‖₁ ≤ radius}, for radius ≥ 0. The projection takes linear time on average.
Set l1_ball(double radius = 1);

/// {x : ‖x‖∞ ≤ radius}, for radius ≥ 0.
Set linf_ball(double radius = 1);

/// {x : 0 ≤ x ≤ cap, Σ xᵢ = total}, for 0 < total ≤ Σ capᵢ. One cap for all that is less than the total needs
/// a dimension. The projection takes linear time on average.
Set capped_simplex(double total = 1, const Coefficients& cap = 1.0, std::optional<Index> dimension = {});

/// {(v, s) : ‖v‖₂ ≤ s}, where s is the last coordinate.
Set second_order_cone();

/// The symmetric positive semidefinite matrices among all those of order × order, flat and row-major.
Set psd_cone(Index order);

/// The closure of {(x, y, z) : y > 0, y·exp(x/y) ≤ z}.
Set exponential_cone();

/// {x : x₁ ≤ x₂ ≤ … ≤ xₙ}. The projection takes linear time.
Set monotone_cone();

/// {(v, …, v)}: so many copies of one block v. Blocks of more than one entry need the number of copies.
Set consensus(Index block = 1, std::optional<Index> copies = {});

/// {x : ⟨x − centre, Q(x − centre)⟩ ≤ 1}, for a symmetric Q ≻ 0. The declared accuracy grows with its
/// condition number.
Set ellipsoid(const Matrix& matrix, const Coefficients& centre = 0.0);

/// {X : σmax(X) ≤ radius}, for radius ≥ 0 and matrices that are flat and row-major.
Set spectral_norm_ball(Index rows, Index columns, double radius = 1);

/// {x : Ax ≤ bound}, which must not be empty. By an active-set method, which declares an accuracy of 1e-9.
/// That holds while no independent rows, scaled to length 1, have a singular value below about 1e-5.
Set polyhedron(const Matrix& matrix, const Coefficients& bound = 0.0);

/// The convex hull of the rows. By Wolfe's method, which declares an accuracy of 1e-9. That holds while no
/// simplex of the points is thinner than about 1e-7 of its length without being flat.
Set convex_hull(const Matrix& points);

/// {x : at most `count` entries are not zero}. Not convex. Of tied entries the projection keeps the first.
Set sparse_set(Index count = 1);

/// {x : ‖x − centre‖₂ = radius}, for radius > 0. Not convex. The centre is projected along the first axis.
Set sphere(double radius = 1, const Coefficients& centre = 0.0);

}  // namespace firmly
