#pragma once

// Linear maps, each with its adjoint and an upper bound on its norm. Images are stored row after row.
// Each throws std::invalid_argument, with the rule that is broken, for an unfit part or parameter.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/linear_map.hpp>

#include <Eigen/SparseCore>

#include <vector>

namespace firmly {

/// x ↦ Mx.
LinearMap dense_matrix(const Matrix& matrix);
LinearMap sparse_matrix(const Eigen::SparseMatrix<double>& matrix);

/// x ↦ (dᵢxᵢ).
LinearMap diagonal_map(const Coefficients& entries);

/// x ↦ x, for any length.
LinearMap identity_map();

/// x ↦ (xᵢ₊₁ − xᵢ), for a length n ≥ 2. Its norm is 2 cos(π/2n).
LinearMap difference_1d(Index length);

/// The differences down an image of at least two pixels, (rows − 1)×columns, and then those across it,
/// rows×(columns − 1).
LinearMap difference_2d(Index rows, Index columns);

/// Periodic convolution with a kernel that is no larger than the signal or image. Of k entries along an axis,
/// the centre is number ⌊k/2⌋, counted from 0.
LinearMap convolution(const Vector& kernel, Index length);
LinearMap convolution(const Matrix& kernel, Index rows, Index columns);

/// x ↦ (A₁x, A₂x, …), with the bound √Σ‖Aᵢ‖². The length of x is needed only if no part has a dimension.
LinearMap stack(const std::vector<LinearMap>& parts, std::optional<Index> length = {});

/// x ↦ outer(inner(x)), with the product of their bounds.
LinearMap linear_product(const LinearMap& outer, const LinearMap& inner);

}  // namespace firmly
