#pragma once

#include <firmly/theory/vector.hpp>

namespace firmly::detail {

/// A = left · diag(values) · rightᵀ, with as many values as the shorter side of A has entries.
struct ThinSvd {
  Matrix left;    ///< Orthonormal columns, also where a value is zero.
  Vector values;  ///< Descending.
  Matrix right;   ///< Likewise orthonormal.
};

/// By reflections to a bidiagonal matrix, and QR steps on that. All is NaN for a matrix that is not finite.
ThinSvd thin_svd(const Matrix& matrix);

/// left · diag(values) · rightᵀ with other values, column after column.
void multiply_out(const ThinSvd& svd, const Vector& values, VectorRef out);

}  // namespace firmly::detail
