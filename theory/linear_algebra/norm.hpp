#pragma once

#include <firmly/theory/kernels/reductions.hpp>
#include <firmly/theory/vector.hpp>

#include <cmath>

namespace firmly::detail {

/// ‖x‖∞, which is 0 for an empty vector and NaN if an entry is.
inline double largest_size(ConstVectorRef x) {
  return kernels::largest_size({x.data(), static_cast<std::size_t>(x.size())});
}

/// Whether a sum of squares has lost nothing to overflow or underflow.
inline bool is_safe_square(double squared) { return squared > 1e-290 && squared < 1e290; }

/// ‖x‖₂², by the SIMD kernel where x lies in one piece and is long enough to pay for the call.
template <class Derived>
double sum_of_squares(const Eigen::MatrixBase<Derived>& x) {
  if constexpr (Derived::IsVectorAtCompileTime && Derived::InnerStrideAtCompileTime == 1 &&
                (Derived::Flags & Eigen::DirectAccessBit) != 0 &&
                std::is_same_v<typename Derived::Scalar, double>) {
    if (x.size() >= 32)
      return kernels::squared_norm({x.derived().data(), static_cast<std::size_t>(x.size())});
  }
  return x.squaredNorm();
}

/// ‖x‖₂, also where its square overflows or underflows.
template <class Derived>
double safe_norm(const Eigen::MatrixBase<Derived>& x) {
  const double squared = sum_of_squares(x);
  if (is_safe_square(squared) || std::isnan(squared)) [[likely]]
    return std::sqrt(squared);
  const double largest = x.size() == 0 ? 0 : x.cwiseAbs().maxCoeff();
  return largest == 0 || std::isinf(largest) ? largest : largest * (x / largest).norm();
}

}  // namespace firmly::detail
