#pragma once

#include <firmly/problems/programs/program_point.hpp>
#include <firmly/theory/kkt.hpp>

namespace firmly::detail {

/// An entry of a residual is judged beside the largest term of the whole residual, but that counts for at
/// most so many times its own terms. Otherwise one huge row or cost would excuse any error in all the others.
inline constexpr double most_borrowed_scale = 1000;

/// The optimality conditions of the minimisation that the program holds, given multipliers of the rows, or of
/// the rows and then the bounds. One that belongs to an infinite bound counts as zero.
///
/// The gap is the sum of complementarity, of the multipliers times the violations, and of ⟨x, stationarity⟩.
/// Where these cancel, the dual objective is lowered until the gap is the largest of them.
Kkt program_kkt(const QuadraticProgram& program, ConstVectorRef x, ConstVectorRef multipliers);

/// Whether no constraint is violated, and no entry of the stationarity is off, by more than the tolerance and
/// what is too small for a certificate to show. A program without a solution can have points that meet the
/// relative conditions, since a large x or a large cost excuses much. It takes the multipliers of the rows
/// and then the bounds.
bool is_good_on_its_own_terms(const QuadraticProgram& program, ConstVectorRef x, ConstVectorRef multipliers,
                              double tolerance);

/// Appends the multipliers of the bounds that go best with those of the rows.
Vector with_bound_multipliers(const QuadraticProgram& program, const ProgramPoint& point,
                              ConstVectorRef rows);

/// Whether the multiplier of constraint i would add more to the relative gap than it takes from the relative
/// residual, since its bound is far away. `length` is the greatest entry of the constraint's normal.
bool is_better_dropped(const ProgramPoint& point, Index i, double multiplier, double length);

}  // namespace firmly::detail
