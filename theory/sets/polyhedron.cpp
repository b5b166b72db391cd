#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/active_basis.hpp>
#include <firmly/theory/sets/set_parameters.hpp>
#include <firmly/theory/sets/settle.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

namespace firmly {
using namespace detail;
namespace {

/// {x : ⟨normalᵢ, x⟩ ≤ levelᵢ}, with normals of length 1.
class Inequalities {
 public:
  Inequalities(const Matrix& matrix, const Vector& bound)
      : normals_(matrix.transpose().cast<long double>()),
        levels_(bound.cast<long double>()),
        basis_(matrix.cols(), matrix.rows()) {
    for (Index i = 0; i < levels_.size(); ++i) {
      const long double length = normals_.col(i).norm();
      require(length > 0 || bound[i] >= 0, "polyhedron: Ax ≤ b must have a solution; row {} reads 0 ≤ {}",
              i + 1, bound[i]);
      if (length == 0) continue;
      normals_.col(i) /= length;
      levels_[i] /= length;
      rows_.push_back(i);
    }
    point_.setZero(matrix.cols());
    require(descend(rows_, 1, feasibility),
            "polyhedron: Ax ≤ b must have a solution; the inequalities contradict one another");
    shortest_ = point_;
    size_ = static_cast<double>(shortest_.norm());
  }

  /// The distance from the origin.
  double size() const { return size_; }

  bool contains(ConstVectorRef x) {
    if (!x.allFinite()) return false;
    const double slack = active_set_accuracy / 10 * (size_ + safe_norm(x));
    point_ = x.cast<long double>();
    for (const Index i : rows_) {
      if (normals_.col(i).dot(point_) - levels_[i] > slack) return false;
    }
    // Near a sharp corner small violations do not make a small distance.
    descend(rows_, 1, feasibility);
    return (point_ - x.cast<long double>()).norm() <= slack;
  }

  void project(ConstVectorRef x, VectorRef out) {
    const auto project_in_place = [this](VectorRef p) {
      point_ = p.cast<long double>();
      descend(rows_, 1, feasibility);
      p = point_.cast<double>();
    };
    out = x;
    project_in_place(out);
    if (!settle(
            out, [this](ConstVectorRef p) { return contains(p); }, project_in_place))
      out = shortest_.cast<double>();
  }

  /// Solves the linear program by steepest ascent: from a member, along the projection of y on the cone that
  /// the rows met so far allow, up to the next row. That projection gets shorter each time, so the walk ends.
  double support(ConstVectorRef y) {
    constexpr long double level_enough = 1e-12L;
    constexpr long double tangency = 1e-16L;
    const ExtendedVector objective = y.cast<long double>();
    const long double length = objective.norm();
    ExtendedVector member = shortest_;
    std::vector<Index> met;
    for (Index steps = 0;; count_step(steps)) {
      point_ = objective;
      descend(met, 0, tangency);
      // A short direction carries the rounding of y, which a long step would turn into leaving the face.
      basis_.split(point_);
      point_ = basis_.remainder();
      if (!(point_.norm() > level_enough * length)) return static_cast<double>(objective.dot(member));
      Index blocking = -1;
      long double step = 0;
      for (const Index i : rows_) {
        const long double rate = normals_.col(i).dot(point_);
        if (rate <= 4 * tangency * length) continue;
        const long double room = std::max(levels_[i] - normals_.col(i).dot(member), 0.0L) / rate;
        if (blocking >= 0 && room >= step) continue;
        blocking = i;
        step = room;
      }
      if (blocking < 0) return infinity;
      member += step * point_;
      met = active_;
      met.push_back(blocking);
    }
  }

 private:
  /// Above the rounding of the data, so that rows which meet in one point still do as doubles.
  static constexpr long double feasibility = 1e-14L;

  void count_step(Index& steps) const {
    if (++steps > 100 * (normals_.rows() + normals_.cols()))
      throw std::runtime_error(
          "polyhedron: the active-set method cycles, since some rows are nearly dependent");
  }

  /// Moves `point_` to its projection on these rows, with their levels times `lift`, by the dual method of
  /// Goldfarb and Idnani. Returns false if they have no common point.
  bool descend(const std::vector<Index>& rows, long double lift, long double tolerance) {
    basis_.clear();
    active_.clear();
    multipliers_.clear();
    const long double start = point_.norm();
    for (Index steps = 0;; count_step(steps)) {
      Index worst = -1;
      long double greatest = tolerance * (start + point_.norm());
      for (const Index i : rows) {
        const long double violation = normals_.col(i).dot(point_) - lift * levels_[i];
        if (!(violation > greatest)) continue;
        worst = i;
        greatest = violation;
      }
      if (worst < 0) return true;
      if (!activate(worst, lift * levels_[worst])) return false;
    }
  }

  /// Raises the multiplier of a violated row until it holds. Rows whose multipliers fall to zero leave.
  bool activate(Index row, long double level) {
    entering_ = normals_.col(row);
    for (long double multiplier = 0;;) {
      basis_.split(entering_);
      bool bounded = basis_.was_independent();
      long double step = bounded ? (entering_.dot(point_) - level) / basis_.remainder().squaredNorm() : 0;
      Index leaving = -1;
      for (Index j = 0; j < basis_.size(); ++j) {
        const long double rate = basis_.coefficient(j);
        if (rate <= feasibility || (bounded && multipliers_[j] >= step * rate)) continue;
        leaving = j;
        step = multipliers_[j] / rate;
        bounded = true;
      }
      if (!bounded) return false;
      if (basis_.was_independent()) point_ -= step * basis_.remainder();
      for (Index j = 0; j < basis_.size(); ++j)
        multipliers_[j] = std::max(multipliers_[j] - step * basis_.coefficient(j), 0.0L);
      multiplier += step;
      if (leaving < 0) {
        basis_.append();
        active_.push_back(row);
        multipliers_.push_back(multiplier);
        return true;
      }
      basis_.remove(leaving);
      active_.erase(active_.begin() + leaving);
      multipliers_.erase(multipliers_.begin() + leaving);
    }
  }

  ExtendedMatrix normals_;
  ExtendedVector levels_;
  std::vector<Index> rows_;  ///< Those that are not zero.
  ExtendedVector shortest_;
  double size_ = 0;

  ActiveBasis basis_;
  std::vector<Index> active_;
  std::vector<long double> multipliers_;
  ExtendedVector point_;
  ExtendedVector entering_;
};

Parameters draw_polyhedron(Source& source, Index n) {
  n = std::min<Index>(n, 6);
  Matrix matrix = draw_grid_matrix(source, source.integer(1, 2 * n + 2), n);
  if (source.chance(0.2)) matrix.row(matrix.rows() - 1) = -matrix.row(0);
  if (source.chance(0.2)) return {{"matrix", matrix}};
  const Vector member = draw_grid_matrix(source, n, 1);
  Vector bound = matrix * member;
  for (double& level : bound) level += source.chance(0.3) ? 0 : source.positive();
  return {{"matrix", matrix}, {"bound", bound}};
}

}  // namespace

Set polyhedron(const Matrix& matrix, const Coefficients& bound) {
  const Vector levels = right_side_for("polyhedron", matrix, "bound", bound);
  const auto shape = std::make_shared<Inequalities>(matrix, levels);
  return make_set({
      .name = "polyhedron",
      .dimension = matrix.cols(),
      .project = [shape](ConstVectorRef x, VectorRef out) { shape->project(x, out); },
      .contains = [shape](ConstVectorRef x) { return shape->contains(x); },
      .support = [shape](ConstVectorRef y) { return shape->support(y); },
      .claims = {.cone = levels.isZero(0)},
      .accuracy = {.relative = active_set_accuracy,
                   .floor = shape->size(),
                   .max_abs = 1e8,
                   .min_step = 1e-4,
                   .max_step = 1e4},
  });
}

namespace detail {
Entry polyhedron_entry() {
  return {.name = "polyhedron",
          .kind = Kind::set,
          .formula = "{x : Ax ≤ b}",
          .parameters = {{"matrix", "A, a list of rows"},
                         {"bound", "b, a number or a vector, such that some x has Ax ≤ b", 0}},
          .draw = draw_polyhedron,
          .make = [](const Arguments& given) -> Subject {
            return polyhedron(given.matrix("matrix"), given.coefficients("bound"));
          }};
}
}  // namespace detail

}  // namespace firmly
