#pragma once

#include <firmly/problems/quadratic_program.hpp>

namespace firmly::detail {

/// What is put down to the arithmetic, and what to data that were rounded to a few digits.
inline constexpr double arithmetic_indefiniteness = 1e-10;
inline constexpr double printed_indefiniteness = 1e-4;

/// Whether Q is positive semidefinite once its diagonal is raised by this fraction of itself.
bool is_convex_within(const SparseMatrix& q, double fraction);

}  // namespace firmly::detail
