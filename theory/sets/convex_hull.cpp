#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/active_basis.hpp>
#include <firmly/theory/sets/set_parameters.hpp>

#include <algorithm>
#include <memory>

namespace firmly {
using namespace detail;
namespace {

/// Wolfe's method. It keeps a corral: affinely independent points whose hull has the nearest point to x in
/// its relative interior. The basis holds the edges from the first of them to the others.
class WolfeCorral {
 public:
  explicit WolfeCorral(const Matrix& points)
      : points_(points.transpose().cast<long double>()), basis_(points.cols(), points.rows()) {
    for (Index j = 0; j < points_.cols(); ++j) size_ = std::max(size_, points_.col(j).norm());
  }

  /// The length of the longest point.
  double size() const { return static_cast<double>(size_); }

  void project(ConstVectorRef x, VectorRef out) {
    solve(x);
    edge_.setZero(x.size());
    for (const Corner& corner : corral_) edge_ += corner.weight * points_.col(corner.index);
    out = edge_.cast<double>();
  }

  double distance(ConstVectorRef x) {
    solve(x);
    return static_cast<double>(basis_.remainder().norm());
  }

  double support(ConstVectorRef y) {
    target_ = y.cast<long double>();
    long double greatest = points_.col(0).dot(target_);
    for (Index j = 1; j < points_.cols(); ++j) greatest = std::max(greatest, points_.col(j).dot(target_));
    return static_cast<double>(greatest);
  }

 private:
  struct Corner {
    Index index;
    long double weight;
  };

  const ExtendedVector& edge_to(Index j) { return edge_ = points_.col(j) - points_.col(corral_[0].index); }

  void split_target() {
    edge_ = target_ - points_.col(corral_[0].index);
    basis_.split(edge_);
  }

  /// Leaves the weights of the projection in the corral, and the way from it to x as the basis's remainder.
  void solve(ConstVectorRef x) {
    target_ = x.cast<long double>();
    Index nearest = 0;
    for (Index j = 1; j < points_.cols(); ++j) {
      if ((points_.col(j) - target_).squaredNorm() < (points_.col(nearest) - target_).squaredNorm())
        nearest = j;
    }
    corral_.assign(1, {nearest, 1});
    basis_.clear();
    split_target();
    for (Index steps = 0; steps < 100 * (points_.rows() + points_.cols()); ++steps) {
      const Index entering = steepest_edge();
      if (entering < 0) return;
      basis_.split(edge_to(entering));
      if (!basis_.was_independent()) return split_target();
      basis_.append();
      corral_.push_back({entering, 0});
      while (!reach_affine_minimum()) {
      }
    }
    throw std::runtime_error("convex-hull: Wolfe's method cycles, since some points are nearly dependent");
  }

  /// The point whose edge leads most directly towards x, or −1 if none does by more than rounding.
  Index steepest_edge() {
    Index best = -1;
    long double greatest = 1e-16L * (size_ + target_.norm());
    for (Index j = 0; j < points_.cols(); ++j) {
      const long double gain = edge_to(j).dot(basis_.remainder());
      if (!(gain > 0 && gain > greatest * edge_.norm())) continue;
      best = j;
      greatest = gain / edge_.norm();
    }
    return best;
  }

  /// Moves towards the nearest point of the corral's affine hull. If a weight falls to zero on the way, its
  /// corner leaves and the answer is false.
  bool reach_affine_minimum() {
    split_target();
    long double first = 1;
    for (Index j = 0; j < basis_.size(); ++j) first -= basis_.coefficient(j);
    const auto goal = [&](Index j) { return j == 0 ? first : basis_.coefficient(j - 1); };
    long double step = 1;
    Index leaving = -1;
    for (Index j = 0; j < std::ssize(corral_); ++j) {
      const long double weight = corral_[j].weight;
      if (!(goal(j) < 0) || weight > step * (weight - goal(j))) continue;
      leaving = j;
      step = weight / (weight - goal(j));
    }
    for (Index j = 0; j < std::ssize(corral_); ++j)
      corral_[j].weight = std::max(corral_[j].weight + step * (goal(j) - corral_[j].weight), 0.0L);
    if (leaving < 0) return true;
    corral_.erase(corral_.begin() + leaving);
    if (leaving > 0) {
      basis_.remove(leaving - 1);
      return false;
    }
    basis_.clear();
    for (Index j = 1; j < std::ssize(corral_); ++j) {
      basis_.split(edge_to(corral_[j].index));
      basis_.append();
    }
    return false;
  }

  ExtendedMatrix points_;
  long double size_ = 0;
  ActiveBasis basis_;
  std::vector<Corner> corral_;
  ExtendedVector target_;
  ExtendedVector edge_;
};

Parameters draw_convex_hull(Source& source, Index n) {
  n = std::min<Index>(n, 6);
  const Index count = source.integer(1, 2 * n + 2);
  Matrix points = source.real_matrix(count, n);
  points *= source.positive();
  return {{"points", points}};
}

}  // namespace

Set convex_hull(const Matrix& points) {
  require_finite("convex-hull", "points", points);
  const auto hull = std::make_shared<WolfeCorral>(points);
  Accuracy accuracy = closed_form(hull->size());
  accuracy.relative = active_set_accuracy;
  return make_set({
      .name = "convex-hull",
      .dimension = points.cols(),
      .project = [hull](ConstVectorRef x, VectorRef out) { hull->project(x, out); },
      .contains =
          [hull](ConstVectorRef x) { return hull->distance(x) <= active_set_accuracy / 10 * hull->size(); },
      .support = [hull](ConstVectorRef y) { return hull->support(y); },
      .accuracy = accuracy,
  });
}

namespace detail {
Entry convex_hull_entry() {
  return {.name = "convex-hull",
          .kind = Kind::set,
          .formula = "{Σ wᵢvᵢ : w ≥ 0, Σ wᵢ = 1}",
          .parameters = {{"points", "the vᵢ, as a list of rows"}},
          .draw = draw_convex_hull,
          .make = [](const Arguments& given) -> Subject { return convex_hull(given.matrix("points")); }};
}
}  // namespace detail

}  // namespace firmly
