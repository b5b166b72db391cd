#pragma once

// Dense factorisations behind plain functions, so that Eigen's heavy templates are compiled once.

#include <firmly/theory/vector.hpp>

#include <functional>

namespace firmly::detail {

/// Solves one square system for any right-hand side, without allocating. `out` must not overlap it.
using LinearSolver = std::function<void(ConstVectorRef right_side, VectorRef out)>;

/// By LDLᵀ, for a symmetric positive semidefinite matrix.
LinearSolver factor_symmetric(const Matrix& matrix);

/// By LU with row pivoting, for an invertible matrix.
LinearSolver factor_general(const Matrix& matrix);

struct EigenDecomposition {
  Vector values;   ///< Ascending.
  Matrix vectors;  ///< Orthonormal columns.
};

/// Both read only the lower triangle.
EigenDecomposition symmetric_eigen(const Matrix& matrix);
Vector symmetric_eigenvalues(const Matrix& matrix);

/// Bounds that hold in spite of rounding: lowest ≤ λ ≤ highest for every eigenvalue of the symmetric matrix.
struct SpectrumBounds {
  double lowest = 0;
  double highest = 0;
};
SpectrumBounds spectrum_bounds(const Matrix& matrix);

/// AᵀA.
Matrix gram(const Matrix& matrix);

/// An upper bound on σmax, tight but for rounding.
double spectral_norm_bound(const Matrix& matrix);

}  // namespace firmly::detail
