#pragma once

#include <firmly/theory/vector.hpp>

#include <Eigen/SparseCore>

#include <functional>
#include <vector>

namespace firmly::detail {

/// Called now and then during long work, which it may end by throwing. It may be empty.
using Heartbeat = std::function<void()>;

/// Neighbouring columns of a triangular factor that have the same rows, and so form one dense block.
struct Supernode {
  int first = 0;  ///< Its first column.
  int width = 0;
  int height = 0;    ///< Its own columns are its first rows.
  Index rows = 0;    ///< Where its list of rows starts.
  Index values = 0;  ///< Where its block starts, which is stored column after column.
};

/// The shape of the factor L of a sparse symmetric matrix, in an approximate minimum degree order.
struct FactorShape {
  Eigen::VectorXi position;           ///< Of each index of the matrix, in that order.
  Eigen::SparseMatrix<double> lower;  ///< The lower triangle of the reordered matrix.
  std::vector<Supernode> nodes;
  Eigen::VectorXi owner;  ///< The supernode of each column.
  Eigen::VectorXi rows;   ///< Ascending within each supernode.
  Index entries = 0;      ///< Of all the blocks.
  double multiplications = 0;
};

/// `lower` is a lower triangle with every diagonal entry stored. Throws std::runtime_error, before allocating
/// it, if the factor would take more than 4 GB.
FactorShape analyse_factor(const Eigen::SparseMatrix<double>& lower, const Heartbeat& heartbeat);

}  // namespace firmly::detail
