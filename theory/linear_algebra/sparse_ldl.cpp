#include <firmly/theory/linear_algebra/sparse_ldl.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace firmly::detail {

SparseLdl::SparseLdl(const Eigen::SparseMatrix<double>& lower, Index positives, Heartbeat heartbeat)
    : shape_(analyse_factor(lower, heartbeat)),
      heartbeat_(std::move(heartbeat)),
      signs_(lower.cols()),
      values_(shape_.entries),
      pivots_(lower.cols()),
      work_(lower.cols()),
      place_(lower.cols()) {
  for (Index i = 0; i < signs_.size(); ++i) signs_[shape_.position[i]] = i < positives ? 1 : -1;
  Index widest = 0;
  Index tallest = 0;
  for (const Supernode& node : shape_.nodes) {
    widest = std::max<Index>(widest, node.width);
    tallest = std::max<Index>(tallest, node.height);
  }
  weighted_.resize(widest * widest);
  product_.resize(widest * tallest);
}

double SparseLdl::solves_per_factor() const {
  return shape_.multiplications / static_cast<double>(4 * shape_.entries + 1);
}

void SparseLdl::load(const Supernode& node) {
  for (int i = 0; i < node.height; ++i) place_[shape_.rows[node.rows + i]] = i;
  double* column = &values_[node.values];
  std::fill_n(column, Index{node.height} * node.width, 0.0);
  for (int j = 0; j < node.width; ++j, column += node.height) {
    for (Eigen::SparseMatrix<double>::InnerIterator entry(shape_.lower, node.first + j); entry; ++entry)
      column[place_[entry.index()]] = entry.value();
    column[j] += pivots_[node.first + j];
  }
}

int SparseLdl::update(const Supernode& source, int from, const Supernode& target) {
  const int* rows = &shape_.rows[source.rows];
  int to = from;
  while (to < source.height && rows[to] < target.first + target.width) ++to;
  if (source.width >= 3 && source.width * (source.height - from) >= 48) {
    update_by_product(source, from, to, target);
    return to;
  }
  const int* place = place_.data();
  const double* column = &values_[source.values];
  for (int k = 0; k < source.width; ++k, column += source.height) {
    for (int j = from; j < to; ++j) {
      double* out = &values_[target.values + Index{rows[j] - target.first} * target.height];
      const double factor = column[j] * pivots_[source.first + k];
      for (int i = j; i < source.height; ++i) out[place[rows[i]]] -= factor * column[i];
    }
  }
  return to;
}

void SparseLdl::update_by_product(const Supernode& source, int from, int to, const Supernode& target) {
  const int* rows = &shape_.rows[source.rows + from];
  const Eigen::Map<Matrix> block(&values_[source.values], source.height, source.width);
  Eigen::Map<Matrix> weighted(weighted_.data(), source.width, to - from);
  for (int j = 0; j < to - from; ++j) {
    for (int k = 0; k < source.width; ++k) weighted(k, j) = block(from + j, k) * pivots_[source.first + k];
  }
  Eigen::Map<Matrix> product(product_.data(), source.height - from, to - from);
  product.noalias() = block.bottomRows(product.rows()) * weighted;
  for (int j = 0; j < to - from; ++j) {
    double* out = &values_[target.values + Index{rows[j] - target.first} * target.height];
    for (int i = j; i < product.rows(); ++i) out[place_[rows[i]]] -= product(i, j);
  }
}

Index SparseLdl::eliminate(const Supernode& node) {
  Eigen::Map<Matrix> block(&values_[node.values], node.height, node.width);
  Index replaced = 0;
  for (int j = 0; j < node.width; ++j) {
    const int height = node.height - j;
    if (j > 0) {
      for (int k = 0; k < j; ++k) weighted_[k] = block(j, k) * pivots_[node.first + k];
      block.col(j).tail(height).noalias() -= block.bottomLeftCorner(height, j) * weighted_.head(j);
    }
    double pivot = block(j, j);
    if (!(pivot * signs_[node.first + j] > 0)) {
      // All its digits are lost. A huge one leaves this unknown out, and spoils no other.
      pivot = signs_[node.first + j] * 1e100;
      ++replaced;
    }
    pivots_[node.first + j] = pivot;
    const double inverse = 1 / pivot;
    for (int i = j + 1; i < node.height; ++i) block(i, j) *= inverse;
  }
  return replaced;
}

Index SparseLdl::factor(const Vector& diagonal) {
  for (Index i = 0; i < diagonal.size(); ++i) pivots_[shape_.position[i]] = diagonal[i];
  // Each finished supernode waits in the list of the next one that it changes.
  const auto count = static_cast<int>(shape_.nodes.size());
  Eigen::VectorXi waiting = Eigen::VectorXi::Constant(count, -1);
  Eigen::VectorXi behind(count);
  Eigen::VectorXi progress(count);
  const auto enlist = [&](int s, int row) {
    if (row == shape_.nodes[s].height) return;
    progress[s] = row;
    behind[s] = std::exchange(waiting[shape_.owner[shape_.rows[shape_.nodes[s].rows + row]]], s);
  };
  Index replaced = 0;
  Index last_beat = 0;
  for (int s = 0; s < count; ++s) {
    const Supernode& node = shape_.nodes[s];
    load(node);
    for (int source = waiting[s]; source >= 0;) {
      const int next = behind[source];
      enlist(source, update(shape_.nodes[source], progress[source], node));
      source = next;
    }
    replaced += eliminate(node);
    enlist(s, node.width);
    if (heartbeat_ && node.values > last_beat + 20'000) {
      last_beat = node.values;
      heartbeat_();
    }
  }
  return replaced;
}

void SparseLdl::solve(ConstVectorRef right_side, VectorRef out) {
  double* x = work_.data();
  for (Index i = 0; i < work_.size(); ++i) x[shape_.position[i]] = right_side[i];
  for (const Supernode& node : shape_.nodes) {
    const int* rows = &shape_.rows[node.rows];
    const double* column = &values_[node.values];
    for (int j = 0; j < node.width; ++j, column += node.height) {
      const double known = x[node.first + j];
      for (int i = j + 1; i < node.height; ++i) x[rows[i]] -= column[i] * known;
    }
  }
  work_.array() /= pivots_.array();
  for (Index s = std::ssize(shape_.nodes) - 1; s >= 0; --s) {
    const Supernode& node = shape_.nodes[s];
    const int* rows = &shape_.rows[node.rows];
    for (int j = node.width - 1; j >= 0; --j) {
      const double* column = &values_[node.values + Index{j} * node.height];
      // Two sums, since each addition waits for the one before it.
      double even = 0;
      double odd = 0;
      int i = j + 1;
      for (; i + 1 < node.height; i += 2) {
        even += column[i] * x[rows[i]];
        odd += column[i + 1] * x[rows[i + 1]];
      }
      if (i < node.height) even += column[i] * x[rows[i]];
      x[node.first + j] -= even + odd;
    }
  }
  for (Index i = 0; i < work_.size(); ++i) out[i] = x[shape_.position[i]];
}

}  // namespace firmly::detail
