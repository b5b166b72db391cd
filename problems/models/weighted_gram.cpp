#include <firmly/problems/models/weighted_gram.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// Some rows of √D·B at a time, few enough to stay in cache, each as a list of its entries.
class RowPanel {
 public:
  RowPanel(const SparseMatrix& matrix, const std::vector<Index>& columns)
      : matrix_(matrix),
        columns_(columns),
        width_(std::ssize(columns)),
        height_(std::min(matrix.rows(), std::max<Index>(64, 16384 / width_))),
        next_(width_),
        lengths_(height_),
        places_(width_, height_),
        values_(width_, height_) {
    for (Index k = 0; k < width_; ++k) next_[k] = matrix.outerIndexPtr()[columns[k]];
  }

  Index height() const { return height_; }

  /// Panels are loaded from the top down.
  void load(Index top, const Vector& roots) {
    const int* rows = matrix_.innerIndexPtr();
    const double* entries = matrix_.valuePtr();
    lengths_.setZero();
    for (int k = 0; k < width_; ++k) {
      const int end = matrix_.outerIndexPtr()[columns_[k] + 1];
      int at = next_[k];
      for (; at < end && rows[at] < top + height_; ++at) {
        const double root = roots[rows[at]];
        if (root == 0) continue;
        const Index row = rows[at] - top;
        const int place = lengths_[row]++;
        places_(place, row) = k;
        values_(place, row) = root * entries[at];
      }
      next_[k] = at;
    }
  }

  /// Adds the outer products of the rows to the upper triangle, at least.
  void add_to(Matrix& sum) const {
    if (width_ >= 16 && 2 * lengths_.sum() > values_.size()) {
      Matrix dense = Matrix::Zero(height_, width_);
      for (Index row = 0; row < height_; ++row) {
        for (Index a = 0; a < lengths_[row]; ++a) dense(row, places_(a, row)) = values_(a, row);
      }
      sum += gram(dense);
      return;
    }
    for (Index row = 0; row < height_; ++row) {
      const int* places = &places_(0, row);
      const double* values = &values_(0, row);
      for (Index a = 0; a < lengths_[row]; ++a) {
        double* column = &sum(0, places[a]);
        const double value = values[a];
#pragma GCC unroll 4
        for (Index b = 0; b <= a; ++b) column[places[b]] += value * values[b];
      }
    }
  }

 private:
  const SparseMatrix& matrix_;
  const std::vector<Index>& columns_;
  Index width_, height_;
  Eigen::VectorXi next_, lengths_;
  Eigen::MatrixXi places_;
  Matrix values_;
};

}  // namespace

Matrix weighted_gram(const SparseMatrix& matrix, const std::vector<Index>& columns, const Vector& weights) {
  const Index width = std::ssize(columns);
  Matrix sum = Matrix::Zero(width, width);
  if (width == 0) return sum;
  const Vector roots = weights.cwiseSqrt();
  RowPanel panel(matrix, columns);
  for (Index top = 0; top < matrix.rows(); top += panel.height()) {
    panel.load(top, roots);
    panel.add_to(sum);
  }
  for (Index j = 0; j < width; ++j) {
    for (Index i = 0; i < j; ++i) sum(j, i) = sum(i, j);
  }
  return sum;
}

}  // namespace firmly::detail
