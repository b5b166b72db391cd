#include <firmly/properties/worst_case/members.hpp>
#include <firmly/properties/worst_case/simplex_program.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>

namespace firmly::detail {
namespace {

Matrix side_by_side(const std::vector<TracedPair>& pairs, Vector TracedPair::*member, Index rows) {
  Matrix columns(rows, std::ssize(pairs));
  for (Index j = 0; j < columns.cols(); ++j) columns.col(j) = pairs[static_cast<std::size_t>(j)].*member;
  return columns;
}

/// A = first element + low·(x − first point) + B, where B is (1/width)-cocoercive, or just monotone, and B0 =
/// 0.
class ShiftedMember : public ClassMember {
 public:
  ShiftedMember(const PartClass& part, const std::vector<TracedPair>& pairs)
      : first_(pairs[0]),
        low_(part.slopes().low),
        softness_(1 / part.slopes().width()),
        points_(side_by_side(pairs, &TracedPair::x, first_.x.size()).colwise() - first_.x),
        rests_((side_by_side(pairs, &TracedPair::image, first_.x.size()).colwise() - first_.image) -
               low_ * points_) {}

  Vector element(const Vector& x, double step) override {
    const double damping = 1 + step * low_;
    const Vector offset = (x - first_.x - step * first_.image) / damping;
    if (std::isinf(softness_)) return first_.image + low_ * offset;
    return first_.image + low_ * offset + rest_through(offset, step / damping) / damping;
  }

 protected:
  /// The same as `element`, for B.
  virtual Vector rest_through(const Vector& x, double step) = 0;

  TracedPair first_;
  double low_, softness_;
  Matrix points_, rests_;
};

/// B is the gradient of max ⟨x, Gw⟩ − ⟨c, w⟩ − ‖Gw‖²/2(L − μ) over the simplex, the Moreau envelope of the
/// greatest of some affine functions. That is convex and smooth whatever the data.
class FunctionMember final : public ShiftedMember {
 public:
  FunctionMember(const PartClass& part, const std::vector<TracedPair>& pairs, const Vector& values)
      : ShiftedMember(part, pairs), costs_(Vector::Zero(points_.cols())) {
    for (Index i = 1; i < costs_.size() && std::isfinite(softness_); ++i) {
      const double height =
          values[pairs[static_cast<std::size_t>(i)].unknown] - low_ / 2 * points_.col(i).squaredNorm();
      costs_[i] = rests_.col(i).dot(points_.col(i) - softness_ / 2 * rests_.col(i)) - height;
    }
  }

  double value(const Vector& x) override {
    const Vector offset = x - first_.x;
    const double plain = first_.image.dot(offset) + low_ / 2 * offset.squaredNorm();
    return std::isinf(softness_) ? plain : plain + envelope(offset) - envelope(Vector::Zero(x.size()));
  }

 private:
  Vector weights(const Vector& x, double softness) const {
    return maximise_on_simplex(std::sqrt(softness) * rests_, rests_.transpose() * x - costs_);
  }
  double envelope(const Vector& x) const {
    const Vector best = weights(x, softness_);
    const Vector slope = rests_ * best;
    return slope.dot(x - softness_ / 2 * slope) - costs_.dot(best);
  }
  Vector rest_through(const Vector& x, double step) override { return rests_ * weights(x, softness_ + step); }

  Vector costs_;
};

/// Kirszbraun's extension, a point at a time: each answer is the u that keeps ⟨u − uᵢ, x − τu − pᵢ⟩ furthest
/// above 0 for all the pairs so far, and joins them.
class OperatorMember final : public ShiftedMember {
 public:
  using ShiftedMember::ShiftedMember;

 private:
  Vector rest_through(const Vector& x, double step) override {
    const double tau = softness_ + step;
    const Matrix gaps = (softness_ * rests_ - points_).colwise() + x;
    const Matrix centres = gaps + tau * rests_;
    const Vector gains = rests_.cwiseProduct(gaps).colwise().sum();
    const Vector u = centres * maximise_on_simplex(centres / std::sqrt(2 * tau), gains) / (2 * tau);
    const Index count = points_.cols();
    points_.conservativeResize(Eigen::NoChange, count + 1);
    rests_.conservativeResize(Eigen::NoChange, count + 1);
    points_.col(count) = x - step * u;
    rests_.col(count) = u;
    return u;
  }
};

/// The indicator of the convex hull of the points.
class HullMember final : public ClassMember {
 public:
  explicit HullMember(const std::vector<TracedPair>& pairs)
      : points_(side_by_side(pairs, &TracedPair::x, pairs[0].x.size())) {}

  Vector element(const Vector& x, double step) override {
    const Matrix offsets = points_.colwise() - x;
    return -offsets * maximise_on_simplex(offsets, Vector::Zero(offsets.cols())) / step;
  }
  double value(const Vector& x) override {
    return element(x, 1).norm() <= 1e-7 * points_.norm() ? 0 : std::numeric_limits<double>::infinity();
  }

 private:
  Matrix points_;
};

class AffineMember final : public ClassMember {
 public:
  AffineMember(Matrix slope, Vector shift) : slope_(std::move(slope)), shift_(std::move(shift)) {}

  Vector element(const Vector& x, double step) override {
    Vector u = slope_ * x + shift_;
    if (step > 0) factor_general(Matrix::Identity(x.size(), x.size()) + step * slope_)(Vector(u), u);
    return u;
  }
  Vector adjoint(const Vector& y) override { return slope_.transpose() * y; }

 private:
  Matrix slope_;
  Vector shift_;
};

class PlaneMember final : public ClassMember {
 public:
  explicit PlaneMember(std::complex<double> slope) : slope_(slope) {}

  Vector element(const Vector& x, double step) override {
    const std::complex<double> factor = slope_ / (1.0 + step * slope_);
    Vector u = factor.real() * x;
    if (x.size() == 2) u += factor.imag() * Eigen::Vector2d(-x[1], x[0]);
    return u;
  }
  double value(const Vector& x) override { return slope_.real() / 2 * x.squaredNorm(); }

 private:
  std::complex<double> slope_;
};

/// a·I and a turn in the plane of the one chord, which is in each disk that the chord is in.
std::unique_ptr<ClassMember> lens_member(const PartClass& part, const std::vector<TracedPair>& pairs) {
  const Vector apart = pairs.back().x - pairs[0].x;
  const Vector change = pairs.back().image - pairs[0].image;
  const double square = apart.squaredNorm();
  const double real = square > 0 ? change.dot(apart) / square : part.slopes().low;
  const Vector across = square > 0 ? Vector((change - real * apart) / square) : apart;
  const Matrix slope = real * Matrix::Identity(apart.size(), apart.size()) + across * apart.transpose() -
                       apart * across.transpose();
  return std::make_unique<AffineMember>(slope, pairs[0].image - slope * pairs[0].x);
}

/// The least A with AX = Y, and the projector on the span of X.
std::pair<Matrix, Matrix> fit_on_span(const std::vector<TracedPair>& pairs, Index n) {
  if (pairs.empty()) return {Matrix::Zero(n, n), Matrix::Zero(n, n)};
  const ThinSvd svd = thin_svd(side_by_side(pairs, &TracedPair::x, n));
  const Index rank = (svd.values.array() > 1e-7 * svd.values[0]).count();
  const Matrix span = svd.left.leftCols(rank);
  const Matrix images = side_by_side(pairs, &TracedPair::image, n) * svd.right.leftCols(rank);
  return {images * svd.values.head(rank).cwiseInverse().asDiagonal() * span.transpose(),
          span * span.transpose()};
}

/// The data fix three blocks of A, and the fourth is that of Davis, Kahan and Weinberger, which keeps the
/// norm.
std::unique_ptr<ClassMember> linear_member(double bound, const std::vector<TracedPair>& pairs,
                                           const std::vector<TracedPair>& adjoint_pairs, Index n) {
  const auto [on_inputs, inputs] = fit_on_span(pairs, n);
  const auto [on_outputs, outputs] = fit_on_span(adjoint_pairs, n);
  const Matrix identity = Matrix::Identity(n, n);
  const Matrix corner = outputs * on_inputs;
  const Matrix beside = on_outputs.transpose() * (identity - inputs);
  const EigenDecomposition room = symmetric_eigen(bound * bound * identity - gram(corner));
  const Vector inverse = (room.values.array().abs() + 1e-7 * bound * bound + 1e-300).inverse();
  const Matrix fourth = (corner - on_inputs) * room.vectors * inverse.asDiagonal() *
                        room.vectors.transpose() * corner.transpose() * beside;
  const ThinSvd svd = thin_svd(on_inputs + beside + fourth);
  return std::make_unique<AffineMember>(
      svd.left * svd.values.cwiseMin(bound).asDiagonal() * svd.right.transpose(), Vector::Zero(n));
}

}  // namespace

std::unique_ptr<ClassMember> member_through(const PartClass& part, const std::vector<TracedPair>& pairs,
                                            const std::vector<TracedPair>& adjoint_pairs,
                                            const Vector& values, Index dimension) {
  if (part.kind == Kind::linear) return linear_member(part.slopes().high, pairs, adjoint_pairs, dimension);
  if (pairs.empty()) return nullptr;
  if (part.kind == Kind::set) return std::make_unique<HullMember>(pairs);
  if (part.kind == Kind::function) return std::make_unique<FunctionMember>(part, pairs, values);
  return part.is_lens() ? lens_member(part, pairs) : std::make_unique<OperatorMember>(part, pairs);
}

std::unique_ptr<ClassMember> plane_member(std::complex<double> slope) {
  return std::make_unique<PlaneMember>(slope);
}

}  // namespace firmly::detail
