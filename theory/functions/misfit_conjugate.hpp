#pragma once

#include <firmly/theory/vector.hpp>

namespace firmly::detail {

/// The conjugate of ½‖Ax − b‖². With A = UΣVᵀ, β = Uᵀb and s = Σ⁻¹Vᵀy it is ½‖s‖² + ⟨s, β⟩ − ½‖b − Uβ‖² on
/// the range of Aᵀ, and +∞ elsewhere. Singular values within rounding of zero count as zero.
class MisfitConjugate {
 public:
  MisfitConjugate(const Matrix& matrix, const Vector& target);

  double value(ConstVectorRef y);
  void prox(ConstVectorRef y, double step, VectorRef out);

 private:
  Matrix basis_;
  Vector singular_, target_, coordinates_, outside_;
  double least_misfit_ = 0;
  double pull_ = 0;  ///< ‖A‖‖b‖, the size of the terms of a gradient near the minimum.
};

}  // namespace firmly::detail
