#include <firmly/theory/linear_algebra/supernodes.hpp>

#include <Eigen/OrderingMethods>

#include <stdexcept>

namespace firmly::detail {
namespace {

/// Wider blocks are cut, so that most of their work is a product of matrices.
constexpr int widest_supernode = 48;
constexpr Index most_factor_entries = 500'000'000;

struct EliminationTree {
  Eigen::VectorXi parent;  ///< −1 at a root.
  Eigen::VectorXi below;   ///< The number of entries of each column of L under the diagonal.
};

/// Row k of L consists of the paths in the tree that lead from the entries of row k of the matrix up to k.
EliminationTree elimination_tree(const Eigen::SparseMatrix<double>& upper, const Heartbeat& heartbeat) {
  const auto n = static_cast<int>(upper.cols());
  EliminationTree tree{Eigen::VectorXi::Constant(n, -1), Eigen::VectorXi::Zero(n)};
  Eigen::VectorXi seen(n);
  Index entries = 0;
  for (int k = 0; k < n; ++k) {
    seen[k] = k;
    for (Eigen::SparseMatrix<double>::InnerIterator entry(upper, k); entry; ++entry) {
      for (int j = entry.index(); seen[j] != k; j = tree.parent[j]) {
        if (tree.parent[j] < 0) tree.parent[j] = k;
        seen[j] = k;
        ++tree.below[j];
        ++entries;
      }
    }
    if (entries > most_factor_entries)
      throw std::runtime_error("a sparse factor would take over 4 GB; choose a method that factors nothing");
    if (heartbeat && k % 256 == 255) heartbeat();
  }
  return tree;
}

void group_columns(const EliminationTree& tree, FactorShape& shape) {
  const auto n = static_cast<int>(tree.parent.size());
  shape.owner.resize(n);
  for (int j = 0; j < n; ++j) {
    const bool continues = j > 0 && tree.parent[j - 1] == j && tree.below[j - 1] == tree.below[j] + 1 &&
                           shape.nodes.back().width < widest_supernode;
    if (!continues) shape.nodes.push_back({.first = j, .height = tree.below[j] + 1});
    ++shape.nodes.back().width;
    shape.owner[j] = static_cast<int>(shape.nodes.size()) - 1;
    shape.multiplications += 0.5 * tree.below[j] * tree.below[j];
  }
  Index rows = 0;
  for (Supernode& node : shape.nodes) {
    node.rows = rows;
    node.values = shape.entries;
    rows += node.height;
    shape.entries += Index{node.height} * node.width;
  }
  shape.rows.resize(rows);
}

void list_rows(const Eigen::SparseMatrix<double>& upper, const EliminationTree& tree, FactorShape& shape) {
  Eigen::VectorXi listed = Eigen::VectorXi::Zero(std::ssize(shape.nodes));
  Eigen::VectorXi seen(listed.size());
  for (int k = 0; k < upper.cols(); ++k) {
    const auto add_to = [&](int s) {
      seen[s] = k;
      shape.rows[shape.nodes[s].rows + listed[s]++] = k;
    };
    add_to(shape.owner[k]);
    for (Eigen::SparseMatrix<double>::InnerIterator entry(upper, k); entry; ++entry) {
      for (int s = shape.owner[entry.index()]; seen[s] != k;) {
        add_to(s);
        s = shape.owner[tree.parent[shape.nodes[s].first + shape.nodes[s].width - 1]];
      }
    }
  }
}

}  // namespace

FactorShape analyse_factor(const Eigen::SparseMatrix<double>& lower, const Heartbeat& heartbeat) {
  Eigen::PermutationMatrix<Eigen::Dynamic> order;
  Eigen::AMDOrdering<int>()(lower.selfadjointView<Eigen::Lower>(), order);
  order = order.inverse().eval();
  Eigen::SparseMatrix<double> upper(lower.rows(), lower.cols());
  upper.selfadjointView<Eigen::Upper>() = lower.selfadjointView<Eigen::Lower>().twistedBy(order);
  FactorShape shape;
  shape.position = order.indices();
  shape.lower = upper.transpose();
  const EliminationTree tree = elimination_tree(upper, heartbeat);
  group_columns(tree, shape);
  list_rows(upper, tree, shape);
  return shape;
}

}  // namespace firmly::detail
