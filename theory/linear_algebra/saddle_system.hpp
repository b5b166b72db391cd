#pragma once

#include <firmly/theory/linear_algebra/sparse_ldl.hpp>

#include <cstdint>

namespace firmly::detail {

/// Equations with the matrix [Q + diag(p), Aᵀ; A, −diag(d)], for a fixed sparse Q ⪰ 0 and A, and shifts
/// (p, d) ≥ 0 that change. The pattern is analysed once.
class SaddleSystem {
 public:
  /// A shift that holds its unknown at zero and removes its equation.
  static constexpr double absent = 1e40;

  /// Q has both triangles, or no entries.
  SaddleSystem(const Eigen::SparseMatrix<double>& q, const Eigen::SparseMatrix<double>& a,
               Heartbeat heartbeat = {});

  /// Factors with p and d raised by these amounts, which makes elimination safe in any order. Returns the
  /// number of pivots that were lost all the same.
  Index factor(const Vector& shifts, double raise_p, double raise_d);

  /// Solves the equations as they were before they were raised, by generalised conjugate residuals on the
  /// factors. It stops after so many refinements, or when the residuals of the two blocks are within their
  /// positive allowances. Returns the greater ratio of a residual to its allowance.
  double solve(const Vector& right_side, Vector& out, std::pair<double, double> allowances, int refinements);

  double solves_per_factor() const { return factors_.solves_per_factor(); }
  /// Solves and products so far.
  std::int64_t operations() const { return operations_; }

 private:
  void multiply(const Vector& x, Vector& out) const;

  Index columns_;
  Eigen::SparseMatrix<double> lower_;
  SparseLdl factors_;
  Vector diagonal_, residual_;
  std::vector<Vector> directions_, images_;
  std::int64_t operations_ = 0;
};

}  // namespace firmly::detail
