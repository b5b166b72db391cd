#include <firmly/theory/sets/active_basis.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

ActiveBasis::ActiveBasis(Index length, Index most)
    : q_(ExtendedMatrix::Zero(length, std::min(length, most))),
      r_(ExtendedMatrix::Zero(q_.cols(), q_.cols())),
      along_(ExtendedVector::Zero(q_.cols())),
      coefficients_(along_) {}

void ActiveBasis::split(const ExtendedVector& v) {
  remainder_ = v;
  along_.setZero();
  // The second pass of Gram–Schmidt restores the orthogonality that cancellation costs the first.
  for (int pass = 0; pass < 2; ++pass) {
    for (Index j = 0; j < size_; ++j) {
      const long double part = q_.col(j).dot(remainder_);
      remainder_ -= part * q_.col(j);
      along_[j] += part;
    }
  }
  for (Index i = size_ - 1; i >= 0; --i) {
    long double rest = along_[i];
    for (Index j = i + 1; j < size_; ++j) rest -= r_(i, j) * coefficients_[j];
    coefficients_[i] = rest / r_(i, i);
  }
  constexpr long double least_sine = 1e-14L;
  independent_ = size_ < q_.cols() && remainder_.squaredNorm() > least_sine * least_sine * v.squaredNorm();
}

void ActiveBasis::append() {
  along_[size_] = remainder_.norm();
  r_.col(size_) = along_;
  q_.col(size_) = remainder_ / along_[size_];
  ++size_;
}

void ActiveBasis::remove(Index column) {
  --size_;
  for (Index j = column; j < size_; ++j) r_.col(j) = r_.col(j + 1);
  // Each column that moved has one entry below the diagonal, which a Givens rotation clears.
  for (Index j = column; j < size_; ++j) {
    const long double length = std::sqrt(r_(j, j) * r_(j, j) + r_(j + 1, j) * r_(j + 1, j));
    const auto rotate = [cosine = r_(j, j) / length, sine = r_(j + 1, j) / length](long double& a,
                                                                                   long double& b) {
      const long double first = cosine * a + sine * b;
      b = cosine * b - sine * a;
      a = first;
    };
    for (Index k = j; k < size_; ++k) rotate(r_(j, k), r_(j + 1, k));
    for (Index i = 0; i < q_.rows(); ++i) rotate(q_(i, j), q_(i, j + 1));
  }
}

}  // namespace firmly::detail
