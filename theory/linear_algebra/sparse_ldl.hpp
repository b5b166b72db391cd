#pragma once

#include <firmly/theory/linear_algebra/supernodes.hpp>

namespace firmly::detail {

/// LDLᵀ of a fixed sparse matrix plus a diagonal that changes, by supernodes and without pivoting. The sum is
/// to be quasi-definite: positive definite on its first indices, and negative definite on the rest.
class SparseLdl {
 public:
  /// `lower` is the lower triangle, with every diagonal entry stored.
  SparseLdl(const Eigen::SparseMatrix<double>& lower, Index positives, Heartbeat heartbeat = {});

  /// Returns how many pivots came out zero or with the wrong sign. Those are replaced, so the factors are
  /// then those of another matrix, and only of use for refinement.
  Index factor(const Vector& diagonal);
  void solve(ConstVectorRef right_side, VectorRef out);

  /// About how many solves cost as much as one factorisation.
  double solves_per_factor() const;

 private:
  void load(const Supernode& node);
  /// Subtracts the part of `source` from `target`, and returns where the rows of `source` go on.
  int update(const Supernode& source, int from, const Supernode& target);
  void update_by_product(const Supernode& source, int from, int to, const Supernode& target);
  Index eliminate(const Supernode& node);

  FactorShape shape_;
  Heartbeat heartbeat_;
  Vector signs_, values_, pivots_, work_, weighted_, product_;
  Eigen::VectorXi place_;  ///< Of each row in the block that is being computed.
};

}  // namespace firmly::detail
