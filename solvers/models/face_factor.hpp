#pragma once

#include <firmly/theory/vector.hpp>

namespace firmly::detail {

/// RᵀR = H + ε·diag(H) for a positive semidefinite H with a positive diagonal, from which unknowns can be
/// removed at quadratic cost. The shift ε is just above rounding, so that a singular H gives a long step
/// along its null space.
class FaceFactor {
 public:
  explicit FaceFactor(Matrix matrix);

  Vector solve(Vector right_side) const;
  void remove(Index unknown);

 private:
  Matrix upper_;
  Index size_;
};

}  // namespace firmly::detail
