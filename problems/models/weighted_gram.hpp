#pragma once

#include <firmly/theory/functions.hpp>

#include <vector>

namespace firmly::detail {

/// BᵀDB, for some columns B of a compressed matrix and a diagonal D ≥ 0. Rows of weight 0 cost nothing.
Matrix weighted_gram(const SparseMatrix& matrix, const std::vector<Index>& columns, const Vector& weights);

}  // namespace firmly::detail
