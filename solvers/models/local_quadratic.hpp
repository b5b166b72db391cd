#pragma once

#include <firmly/theory/functions.hpp>

#include <vector>

namespace firmly::detail {

/// ⟨g, d⟩ + ½⟨d, Hd⟩ with H = BᵀDB + diag(shift), for some columns B of the data, and its slope at a point d
/// that moves from 0. It works from the Gram matrix BᵀDB if it is given one, and else from the columns.
class LocalQuadratic {
 public:
  /// Refers to all but the last two arguments.
  LocalQuadratic(const SparseMatrix& matrix, const std::vector<Index>& columns, const Vector& weights,
                 const Matrix* gram, Vector slope, Vector shift);

  bool is_dense() const { return gram_ != nullptr; }
  double diagonal(Index k) const { return diagonal_[k]; }
  double slope(Index k) const;
  void move(Index k, double change);

  /// H on these unknowns. It needs the Gram matrix.
  Matrix block(const std::vector<Index>& face) const;
  /// That block times a vector.
  Vector times(const std::vector<Index>& face, const Vector& direction) const;

 private:
  double column_dot(Index k, const Vector& image) const;
  void add_column(Index k, double multiple, Vector& image) const;

  const SparseMatrix& matrix_;
  const std::vector<Index>& columns_;
  const Vector& weights_;
  const Matrix* gram_;
  Vector slope_;  ///< Without the Gram matrix it lacks Bᵀ·image_.
  Vector shift_, diagonal_;
  Vector image_;  ///< DBd.
};

}  // namespace firmly::detail
