#pragma once

#include <firmly/theory/functions.hpp>

namespace firmly::detail {

/// min ‖offset + Mz‖ subject to lower ≤ z ≤ upper, where the bounds may be infinite and admit z = 0.
struct BoundedFit {
  Vector offset{};
  Vector lower{}, upper{};
  Index steps = 0;      ///< The most to take, each of about two products with M.
  double flatness = 0;  ///< It is enough if no free column has a greater cosine with the residual.
};

struct FittedPoint {
  Vector z;
  Vector residual;  ///< offset + Mz.
};

/// As many steps as visit this many entries, within limits.
Index affordable_steps(const SparseMatrix& matrix, double entries, Index fewest, Index most);

/// By conjugate gradients on one face of the box after another, from z = 0 and with the columns scaled.
FittedPoint fit_within_bounds(const SparseMatrix& matrix, const BoundedFit& fit);

}  // namespace firmly::detail
