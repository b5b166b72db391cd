#pragma once

#include <firmly/theory/vector.hpp>

namespace firmly::detail {

/// The active-set methods work in extended precision, so that what a thin face amplifies is still small.
using ExtendedVector = Eigen::Matrix<long double, Eigen::Dynamic, 1>;
using ExtendedMatrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;

/// What those methods declare. They stop at residuals of 1e-14 or less; the rest is room for conditioning.
inline constexpr double active_set_accuracy = 1e-9;

/// The QR factorisation of independent columns that come and go one at a time.
class ActiveBasis {
 public:
  /// For at most `most` columns of this length.
  ActiveBasis(Index length, Index most);

  Index size() const { return size_; }
  void clear() { size_ = 0; }

  /// Writes v as a combination of the columns plus a remainder that is orthogonal to them.
  void split(const ExtendedVector& v);
  long double coefficient(Index column) const { return coefficients_[column]; }
  const ExtendedVector& remainder() const { return remainder_; }

  /// Whether the vector last split reaches out of the span by more than rounding.
  bool was_independent() const { return independent_; }
  /// Adds the vector last split, which was independent, as the last column.
  void append();
  void remove(Index column);

 private:
  ExtendedMatrix q_;
  ExtendedMatrix r_;
  ExtendedVector along_;
  ExtendedVector coefficients_;
  ExtendedVector remainder_;
  Index size_ = 0;
  bool independent_ = false;
};

}  // namespace firmly::detail
