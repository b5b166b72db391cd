#include <firmly/solvers/models/face_factor.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

FaceFactor::FaceFactor(Matrix matrix) : upper_(std::move(matrix)), size_(upper_.rows()) {
  constexpr Index panel = 16;  // Columns that stay in cache while the earlier ones pass by.
  for (Index first = 0; first < size_; first += panel) {
    const Index end = std::min(first + panel, size_);
    for (Index i = 0; i < end; ++i) {
      const auto above = upper_.col(i).head(i);
      if (i >= first) {
        const double shift = 1e-13 * upper_(i, i);
        upper_(i, i) = std::sqrt(std::max(upper_(i, i) - above.squaredNorm(), 0.0) + shift);
      }
      for (Index j = std::max(first, i + 1); j < end; ++j)
        upper_(i, j) = (upper_(i, j) - above.dot(upper_.col(j).head(i))) / upper_(i, i);
    }
  }
}

Vector FaceFactor::solve(Vector right_side) const {
  for (Index j = 0; j < size_; ++j)
    right_side[j] = (right_side[j] - upper_.col(j).head(j).dot(right_side.head(j))) / upper_(j, j);
  for (Index j = size_ - 1; j >= 0; --j) {
    right_side[j] /= upper_(j, j);
    right_side.head(j) -= right_side[j] * upper_.col(j).head(j);
  }
  return right_side;
}

/// The later columns move left, and plane rotations clear what then lies below the diagonal.
void FaceFactor::remove(Index unknown) {
  --size_;
  Vector cosines(size_);
  Vector sines(size_);
  for (Index j = unknown; j < size_; ++j) {
    auto column = upper_.col(j);
    column.head(j + 2) = upper_.col(j + 1).head(j + 2);
    for (Index i = unknown; i < j; ++i) {
      const double top = column[i];
      column[i] = cosines[i] * top + sines[i] * column[i + 1];
      column[i + 1] = cosines[i] * column[i + 1] - sines[i] * top;
    }
    const double length = std::hypot(column[j], column[j + 1]);
    cosines[j] = column[j] / length;
    sines[j] = column[j + 1] / length;
    column[j] = length;
  }
}

}  // namespace firmly::detail
