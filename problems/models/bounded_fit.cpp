#include <firmly/problems/models/bounded_fit.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

class FaceDescent {
 public:
  FaceDescent(const SparseMatrix& matrix, const BoundedFit& fit)
      : matrix_(matrix),
        fit_(fit),
        point_{Vector::Zero(matrix.cols()), fit.offset},
        scale_(matrix.cols()),
        direction_(Vector::Zero(matrix.cols())) {
    for (Index j = 0; j < matrix.cols(); ++j) {
      const double square = matrix.col(j).squaredNorm();
      scale_[j] = square > 1e-300 ? 1 / square : 0;
    }
  }

  FittedPoint run() && {
    const double noise = 2e-15 * fit_.offset.norm();
    for (Index step = 0; step < fit_.steps; ++step) {
      slope_.noalias() = matrix_.transpose() * point_.residual;
      if (!(aim() > std::max(noise, fit_.flatness * point_.residual.norm()))) break;
      advance();
    }
    return std::move(point_);
  }

 private:
  bool is_inside(Index j) const { return fit_.lower[j] < point_.z[j] && point_.z[j] < fit_.upper[j]; }
  bool can_descend(Index j) const {
    return slope_[j] > 0 ? point_.z[j] > fit_.lower[j] : point_.z[j] < fit_.upper[j];
  }

  /// The face is left once the slopes that lead off it outweigh those on it. Returns the steepest slope.
  double aim() {
    double on_face = 0;
    double off_face = 0;
    double steepest = 0;
    for (Index j = 0; j < slope_.size(); ++j) {
      if (!can_descend(j)) continue;
      const double square = scale_[j] * slope_[j] * slope_[j];
      (is_inside(j) ? on_face : off_face) += square;
      steepest = std::max(steepest, square);
    }
    const bool leaves = off_face > on_face;
    const double memory = leaves || previous_ == 0 ? 0 : on_face / previous_;
    for (Index j = 0; j < slope_.size(); ++j) {
      const bool moves = is_inside(j) || (leaves && can_descend(j));
      direction_[j] = moves ? memory * direction_[j] - scale_[j] * slope_[j] : 0;
    }
    previous_ = leaves ? 0 : on_face;
    return std::sqrt(steepest);
  }

  /// To the least point of the line. If that is outside, to its projection or the first bound, as is better.
  void advance() {
    image_.noalias() = matrix_ * direction_;
    const double length = -slope_.dot(direction_) / std::max(image_.squaredNorm(), 1e-300);
    double room = length;
    Index first = -1;
    for (Index j = 0; j < slope_.size(); ++j) {
      if (direction_[j] == 0) continue;
      const double reach = (bound_ahead(j) - point_.z[j]) / direction_[j];
      if (reach >= room) continue;
      room = reach;
      first = j;
    }
    if (first < 0) return move(length);
    previous_ = 0;
    FittedPoint projected{clipped(length), point_.residual};
    const Vector change = projected.z - point_.z;
    projected.residual.noalias() += matrix_ * change;
    move(room);
    point_.z[first] = bound_ahead(first);
    if (projected.residual.squaredNorm() < point_.residual.squaredNorm()) point_ = std::move(projected);
  }

  double bound_ahead(Index j) const { return direction_[j] > 0 ? fit_.upper[j] : fit_.lower[j]; }

  Vector clipped(double length) const {
    Vector z(direction_.size());
    for (Index j = 0; j < z.size(); ++j)
      z[j] = std::clamp(point_.z[j] + length * direction_[j], fit_.lower[j], fit_.upper[j]);
    return z;
  }

  void move(double length) {
    point_.z = clipped(length);
    point_.residual += length * image_;
  }

  const SparseMatrix& matrix_;
  const BoundedFit& fit_;
  FittedPoint point_;
  Vector scale_, direction_, slope_, image_;
  double previous_ = 0;  ///< The squared slope on the face at the last step, or 0 to start afresh.
};

}  // namespace

Index affordable_steps(const SparseMatrix& matrix, double entries, Index fewest, Index most) {
  const auto each = static_cast<double>(matrix.nonZeros() + matrix.rows() + matrix.cols());
  return std::min(most, std::max(fewest, static_cast<Index>(entries / each)));
}

FittedPoint fit_within_bounds(const SparseMatrix& matrix, const BoundedFit& fit) {
  return FaceDescent(matrix, fit).run();
}

}  // namespace firmly::detail
