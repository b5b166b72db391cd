#include <firmly/problems/programs/best_multipliers.hpp>
#include <firmly/problems/programs/program_kkt.hpp>
#include <firmly/theory/linear_algebra/saddle_system.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace firmly::detail {
namespace {

/// Minimises Σ (priceᵢ·uᵢ)² over u = (v, −∇f − Aᵀv), where a price depends on the sign of uᵢ and is what a
/// unit of it adds to the relative gap or residual. The sum is convex and piecewise quadratic, so Newton's
/// method with an exact line search ends at its minimum.
class MultiplierFit {
 public:
  MultiplierFit(const QuadraticProgram& program, const ProgramPoint& point)
      : program_(program),
        point_(point),
        m_(program.matrix.rows()),
        n_(program.matrix.cols()),
        lengths_(Vector::Zero(m_)),
        above_(m_ + n_),
        below_(m_ + n_),
        u_(joined(Vector::Zero(m_), -point.gradient)),
        system_(SparseMatrix(), program.matrix) {
    for (Index j = 0; j < n_; ++j) {
      for (SparseMatrix::InnerIterator entry(program.matrix, j); entry; ++entry)
        lengths_[entry.row()] = std::max(lengths_[entry.row()], length_of_unit(j) * std::abs(entry.value()));
    }
    for (Index i = 0; i < m_ + n_; ++i) {
      above_[i] = squared_price(i, 1);
      below_[i] = squared_price(i, -1);
    }
  }

  /// About the relative error that is left.
  double misfit() const {
    double sum = 0;
    for (Index i = 0; i < u_.size(); ++i) sum += weight(i) * u_[i] * u_[i];
    return std::sqrt(sum);
  }

  /// Returns whether some multiplier changed its sign.
  bool step(double damping) {
    const Vector direction = newton_direction(damping);
    if (!direction.allFinite()) return false;
    const auto [length, has_crossed] = line_minimum(direction);
    u_ += length * direction;
    return has_crossed;
  }

  Vector multipliers() const {
    Vector rows = u_.head(m_);
    for (Index i = 0; i < m_; ++i) {
      if (is_better_dropped(point_, i, rows[i], lengths_[i])) rows[i] = 0;
    }
    return with_bound_multipliers(program_, point_, rows);
  }

 private:
  /// What a unit in entry j of the stationarity counts for, beside one that is judged by the largest term.
  double length_of_unit(Index j) const {
    return std::max(
        1.0, (1 + point_.largest_gradient_term) / (most_borrowed_scale * (1 + point_.gradient_size[j])));
  }

  double squared_price(Index i, double sign) const {
    const double objective = std::max(1.0, std::abs(point_.objective));
    const double length = i < m_ ? lengths_[i] : length_of_unit(i - m_);
    const double in_residual = (length > 0 ? length : 1) / (1 + point_.largest_gradient_term);
    const double kept = std::abs(point_.bound(i, sign) - point_.value[i]) / objective;
    const double dropped = std::max(in_residual, std::abs(point_.value[i]) / objective);
    return std::pow(std::max(std::min(kept, dropped), 1e-14 * in_residual), 2);
  }

  double weight(Index i) const { return u_[i] > 0 ? above_[i] : below_[i]; }

  Vector newton_direction(double damping) {
    Vector shifts = Vector::Zero(n_ + m_);
    Vector right_side(n_ + m_);
    for (Index j = 0; j < n_; ++j) {
      shifts[j] = 1 / weight(m_ + j);
      right_side[j] = u_[m_ + j];
      // A little damping, in proportion to the diagonal, since many rows may depend on one another.
      for (SparseMatrix::InnerIterator entry(program_.matrix, j); entry; ++entry)
        shifts[n_ + entry.row()] += damping * weight(m_ + j) * entry.value() * entry.value();
    }
    for (Index i = 0; i < m_; ++i) {
      shifts[n_ + i] += weight(i);
      right_side[n_ + i] = weight(i) * u_[i];
    }
    Vector solution;
    system_.factor(shifts, 0, 0);
    system_.solve(right_side, solution, {1, 1}, 0);
    return joined(solution.tail(m_), -sized_adjoint_product(program_.matrix, solution.tail(m_)).sum);
  }

  /// The slope along the line is linear between the places where a multiplier changes its sign.
  std::pair<double, bool> line_minimum(const Vector& direction) const {
    const auto slope_at = [&](double length) {
      double slope = 0;
      for (Index i = 0; i < u_.size(); ++i) {
        const double moved = u_[i] + length * direction[i];
        slope += (moved > 0 ? above_[i] : below_[i]) * moved * direction[i];
      }
      return slope;
    };
    constexpr double longest = 100;
    std::vector<double> kinks{0, longest};
    for (Index i = 0; i < u_.size(); ++i) {
      const double kink = -u_[i] / direction[i];
      if (above_[i] != below_[i] && kink >= 0 && kink < longest) kinks.push_back(kink);
    }
    std::ranges::sort(kinks);
    const auto end = std::ranges::partition_point(kinks, [&](double kink) { return slope_at(kink) < 0; });
    if (end == kinks.begin()) return {0, false};
    if (end == kinks.end()) return {longest, true};
    const double start = *(end - 1);
    const double falling = slope_at(start);
    return {start + (*end - start) * falling / (falling - slope_at(*end)), end - kinks.begin() > 1};
  }

  const QuadraticProgram& program_;
  const ProgramPoint& point_;
  Index m_, n_;
  Vector lengths_;        ///< The greatest entry of each row, as the stationarity counts it.
  Vector above_, below_;  ///< The squared prices of a positive and of a negative multiplier.
  Vector u_;
  SaddleSystem system_;
};

}  // namespace

Vector best_multipliers(const QuadraticProgram& program, ConstVectorRef x) {
  const ProgramPoint point(program, x);
  const Vector none = Vector::Zero(program.matrix.rows());
  if (none.size() == 0 || point.largest_gradient_term == 0 || !std::isfinite(point.objective))
    return with_bound_multipliers(program, point, none);
  // Nothing is gained by multipliers that are far more accurate than the point is feasible.
  const double infeasibility = program_kkt(program, x, none).primal.relative();
  const int most_steps = infeasibility > 1e-2 ? 5 : 300;
  MultiplierFit fit(program, point);
  // A step that gains nothing is tried again with other dampings, since rounding may have spoilt it.
  constexpr std::array dampings{1e-13, 1e-15, 1e-11, 1e-8};
  std::size_t idle = 0;
  double misfit = fit.misfit();
  for (int k = 0; k < most_steps && idle < dampings.size() && misfit > std::max(1e-15, 1e-3 * infeasibility);
       ++k) {
    const bool has_crossed = fit.step(dampings[idle]);

    const double before = std::exchange(misfit, fit.misfit());
    idle = misfit > (has_crossed ? 1 - 1e-9 : 0.99) * before ? idle + 1 : 0;
  }
  return fit.multipliers();
}

}  // namespace firmly::detail
