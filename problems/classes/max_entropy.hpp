#pragma once

#include <firmly/problems/problem.hpp>
#include <firmly/theory/functions.hpp>

namespace firmly::detail {

/// max −Σ pⱼ ln pⱼ over the distributions p with Ap ≤ b. There is one multiplier for each row of A.
struct MomentBounds {
  SparseMatrix moments;  ///< A, with a column for each outcome.
  Vector bounds;
};

/// Throws std::invalid_argument unless there is a finite bound for each moment.
ProblemPtr max_entropy(std::string_view source, MomentBounds data);

/// Null for a problem of another class.
const MomentBounds* moment_bounds_of(const Problem& problem);

}  // namespace firmly::detail
