#pragma once

// Ax and Aᵀy, on several threads for a large matrix. No result depends on their number, and nothing is copied
// or allocated. A sparse matrix must be compressed, with its rows in order.

#include <firmly/theory/vector.hpp>

#include <Eigen/SparseCore>

namespace firmly::detail {

void multiply(const Eigen::SparseMatrix<double>& matrix, ConstVectorRef x, VectorRef out);
void multiply_transposed(const Eigen::SparseMatrix<double>& matrix, ConstVectorRef y, VectorRef out);

void multiply(const Matrix& matrix, ConstVectorRef x, VectorRef out);
void multiply_transposed(const Matrix& matrix, ConstVectorRef y, VectorRef out);

}  // namespace firmly::detail
