#pragma once

#include <firmly/theory/vector.hpp>

#include <cmath>

namespace firmly::detail {

/// ‖x‖₂, also where its square overflows or underflows.
template <class Derived>
double safe_norm(const Eigen::MatrixBase<Derived>& x) {
  const double squared = x.squaredNorm();
  if ((squared > 1e-290 && squared < 1e290) || std::isnan(squared)) [[likely]]
    return std::sqrt(squared);
  const double largest = x.size() == 0 ? 0 : x.cwiseAbs().maxCoeff();
  return largest == 0 || std::isinf(largest) ? largest : largest * (x / largest).norm();
}

}  // namespace firmly::detail
