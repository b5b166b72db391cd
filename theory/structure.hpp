#pragma once

// What an entry knows beyond its oracles, so that an inner minimisation can be a linear solve.

#include <firmly/theory/subject.hpp>

#include <Eigen/SparseCore>

namespace firmly::detail {

struct Structure {
  /// For inputs of length n: the matrix of a linear map, or the constant Jacobian of an operator or a
  /// gradient.
  std::function<Eigen::SparseMatrix<double>(Index n)> matrix;
};

/// The same subject, which also tells its matrix.
Subject with_matrix(const Subject& subject, std::function<Eigen::SparseMatrix<double>(Index n)> matrix);

/// Whether `matrix_of` knows the answer: for a subject that tells its matrix, a function or operator that
/// claims μ = L, and a linear map that is small enough to be read off column by column.
bool has_matrix(const Subject& subject, Index n);
Eigen::SparseMatrix<double> matrix_of(const Subject& subject, Index n);

Eigen::SparseMatrix<double> as_sparse(const Matrix& matrix);
inline Eigen::SparseMatrix<double> as_sparse(const Eigen::SparseMatrix<double>& matrix) { return matrix; }
Eigen::SparseMatrix<double> sparse_diagonal(const Vector& entries);

}  // namespace firmly::detail
