#pragma once

#include <firmly/theory/linear_algebra/dense.hpp>

#include <Eigen/SparseCore>

namespace firmly::detail {

/// Solves (I + step·G)x = r for a positive semidefinite G, by dense or sparse LDLᵀ as its fill suggests.
LinearSolver factor_shifted(const Eigen::SparseMatrix<double>& matrix, double step);

/// AᵀA.
Eigen::SparseMatrix<double> gram(const Eigen::SparseMatrix<double>& matrix);

/// An upper bound on σmax². It is tight where the shorter side has at most 500 entries. Beyond that it is the
/// smaller of ‖A‖₁‖A‖∞ and a Lanczos estimate raised by 1%, which falls short only with negligible
/// probability.
double squared_norm_bound(const Eigen::SparseMatrix<double>& matrix);

}  // namespace firmly::detail
