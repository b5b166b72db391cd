#pragma once

#include <firmly/theory/vector.hpp>

namespace firmly::detail {

/// left · diag(values) · rightᵀ, column after column. It is exactly symmetric if the two factors are equal.
inline void recompose_flat(const Matrix& left, const Vector& values, const Matrix& right, VectorRef out) {
  out.setZero();
  for (Index k = 0; k < values.size(); ++k) {
    if (values[k] == 0) continue;
    for (Index j = 0; j < right.rows(); ++j) {
      for (Index i = 0; i < left.rows(); ++i)
        out[j * left.rows() + i] += values[k] * (left(i, k) * right(j, k));
    }
  }
}

}  // namespace firmly::detail
