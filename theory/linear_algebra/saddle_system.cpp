#include <firmly/theory/linear_algebra/saddle_system.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// The diagonal entry is the first of each column.
Eigen::SparseMatrix<double> saddle_triangle(const Eigen::SparseMatrix<double>& q,
                                            const Eigen::SparseMatrix<double>& a) {
  using Entry = Eigen::SparseMatrix<double>::InnerIterator;
  const Index n = a.cols();
  Eigen::SparseMatrix<double> lower(n + a.rows(), n + a.rows());
  lower.reserve(lower.cols() + q.nonZeros() / 2 + a.nonZeros());
  for (Index j = 0; j < lower.cols(); ++j) {
    lower.startVec(j);
    lower.insertBack(j, j) = j < q.cols() ? q.coeff(j, j) : 0;
    if (j < q.cols()) {
      for (Entry entry(q, j); entry; ++entry) {
        if (entry.row() > j) lower.insertBack(entry.row(), j) = entry.value();
      }
    }
    if (j >= n) continue;
    for (Entry entry(a, j); entry; ++entry) lower.insertBack(n + entry.row(), j) = entry.value();
  }
  lower.finalize();
  return lower;
}

}  // namespace

SaddleSystem::SaddleSystem(const Eigen::SparseMatrix<double>& q, const Eigen::SparseMatrix<double>& a,
                           Heartbeat heartbeat)
    : columns_(a.cols()),
      lower_(saddle_triangle(q, a)),
      factors_(lower_, columns_, std::move(heartbeat)),
      diagonal_(lower_.cols()),
      residual_(lower_.cols()) {}

Index SaddleSystem::factor(const Vector& shifts, double raise_p, double raise_d) {
  for (Index i = 0; i < shifts.size(); ++i) {
    diagonal_[i] = i < columns_ ? shifts[i] : -shifts[i];
    residual_[i] = diagonal_[i] + (i < columns_ ? raise_p : -raise_d);
  }
  return factors_.factor(residual_);
}

void SaddleSystem::multiply(const Vector& x, Vector& out) const {
  out = diagonal_.cwiseProduct(x);
  const int* starts = lower_.outerIndexPtr();
  const int* rows = lower_.innerIndexPtr();
  const double* values = lower_.valuePtr();
  for (Index j = 0; j < columns_; ++j) {
    const double own = x[j];
    double sum = values[starts[j]] * own;
    for (int k = starts[j] + 1; k < starts[j + 1]; ++k) {
      sum += values[k] * x[rows[k]];
      out[rows[k]] += values[k] * own;
    }
    out[j] += sum;
  }
}

double SaddleSystem::solve(const Vector& right_side, Vector& out, std::pair<double, double> allowances,
                           int refinements) {
  const Index size = right_side.size();
  const auto weigh = [&](Vector& vector, double first, double second) {
    vector.head(columns_) *= first;
    vector.tail(size - columns_) *= second;
  };
  out.resize(size);
  factors_.solve(right_side, out);
  multiply(out, residual_);
  operations_ += 2;
  residual_ = right_side - residual_;
  weigh(residual_, 1 / allowances.first, 1 / allowances.second);
  int idle = 0;
  for (int k = 0; k < refinements && idle < 3 && residual_.lpNorm<Eigen::Infinity>() > 1; ++k) {
    if (std::ssize(directions_) == k) {
      directions_.emplace_back(size);
      images_.emplace_back(size);
    }
    Vector& direction = directions_[k];
    Vector& image = images_[k];
    image = residual_;
    weigh(image, allowances.first, allowances.second);
    factors_.solve(image, direction);
    multiply(direction, image);
    operations_ += 2;
    weigh(image, 1 / allowances.first, 1 / allowances.second);
    const double whole = image.norm();
    for (int earlier = 0; earlier < k; ++earlier) {
      const double overlap = image.dot(images_[earlier]);
      image -= overlap * images_[earlier];
      direction -= overlap * directions_[earlier];
    }
    const double length = image.norm();
    if (!(length > 1e-8 * whole) || !std::isfinite(length)) break;
    image /= length;
    direction /= length;
    const double step = image.dot(residual_);
    idle = step * step < 0.1 * residual_.squaredNorm() ? idle + 1 : 0;
    out += step * direction;
    residual_ -= step * image;
  }
  return out.allFinite() ? residual_.lpNorm<Eigen::Infinity>() : HUGE_VAL;
}

}  // namespace firmly::detail
