// The multipliers that the judge can find only by a bounded least-squares fit.

#include <firmly/problems/models/bounded_fit.hpp>
#include <firmly/problems/models/model_judge.hpp>
#include <firmly/theory/catalogue/entry.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

/// v + DAd, for the d that makes Aᵀ of it vanish (or be nonnegative), where D is the curvature of the loss.
/// It is the gradient that a Newton step predicts. A point that is far from stationary gets a rough one.
Vector ModelJudge::projected(ConstVectorRef x, const DualPoint& dual) const {
  const Index n = data_.unknowns();
  BoundedFit fit{
      .offset = dual.v, .lower = Vector::Constant(n, -infinity), .upper = Vector::Constant(n, infinity)};
  for (Index j = 0; model_.nonnegative && j < data_.features(); ++j) fit.lower[j] = x[j] > 0 ? -x[j] : 0;
  const bool is_near = stationarity(x, dual).relative() <= 1e-5;
  fit.steps = affordable_steps(data_.matrix, is_near ? 1e8 : 1e6, is_near ? 200 : 3, 100 + 20 * n);
  if (model_.loss == Loss::squares) return fit_within_bounds(data_.matrix, fit).residual;

  Vector roots(data_.rows());
  for (Index i = 0; i < roots.size(); ++i) {
    const double p = std::abs(dual.v[i]);
    roots[i] = std::sqrt(p * std::max(1 - p, 1e-8));
    fit.offset[i] = p > 0 ? dual.v[i] / roots[i] : 0;
  }
  const Vector moved = roots.cwiseProduct(fit_within_bounds(with_rows_scaled(roots), fit).residual);
  Vector inside = clipped(moved);
  // If the prediction is far outside the domain of g*, the one bound in sight is that of v = 0.
  if ((inside - moved).lpNorm<1>() > 1e-3 * inside.lpNorm<1>()) inside.setZero();
  return inside;
}

std::vector<bool> ModelJudge::near_kinks(ConstVectorRef x, const Vector& y, double nearness) const {
  const Index m = data_.rows();
  std::vector<bool> is_free(m + data_.features());
  for (Index i = 0; i < m; ++i) {
    const double slack = b_[i] * y[i] - 1;
    is_free[i] =
        model_.loss == Loss::equality || (model_.loss == Loss::margin ? slack : std::abs(slack)) <= nearness;
  }
  const double small = nearness * x.head(data_.features()).lpNorm<Eigen::Infinity>();
  for (Index j = 0; (model_.l1 > 0 || model_.nonnegative) && j < data_.features(); ++j)
    is_free[m + j] = std::abs(x[j]) <= small;
  return is_free;
}

/// Fits Aᵀv + l2·x + u = 0 over the free entries of v and u, with each equation in the units of its column.
Vector ModelJudge::fitted_multipliers(ConstVectorRef x, const Vector& y,
                                      const std::vector<bool>& is_free) const {
  const Index m = data_.rows();
  Vector v = Vector::Zero(m);
  std::vector<Index> place(m);
  std::vector<Interval> bounds;
  for (Index i = 0; i < m; ++i) {
    place[i] = std::ssize(bounds);
    if (is_free[i]) bounds.push_back(domain_of(i));
    if (!is_free[i] && b_[i] * y[i] < 1) v[i] = -b_[i] * model_.cost;
  }
  BoundedFit fit{.offset = with_image(v).image, .flatness = 1e-13};
  SparseMatrix equations(std::ranges::count(is_free, true), data_.unknowns());  // One in each column.
  for (Index j = 0; j < data_.unknowns(); ++j) {
    const double unit = column_sizes_[j] > 0 ? 1 / column_sizes_[j] : 1;
    equations.startVec(j);
    for (SparseMatrix::InnerIterator entry(data_.matrix, j); entry; ++entry) {
      if (is_free[entry.row()]) equations.insertBack(place[entry.row()], j) = unit * entry.value();
    }
    if (j < data_.features())
      fit.offset[j] += model_.l2 * x[j] + (is_free[m + j] ? 0 : std::copysign(model_.l1, x[j]));
    fit.offset[j] *= unit;
    if (j == data_.features() || !is_free[m + j]) continue;
    equations.insertBack(std::ssize(bounds), j) = unit;
    bounds.push_back({model_.nonnegative ? -infinity : -model_.l1, model_.l1});
  }
  equations.finalize();
  fit.lower.resize(std::ssize(bounds));
  fit.upper.resize(std::ssize(bounds));
  for (Index k = 0; k < fit.lower.size(); ++k) {
    fit.lower[k] = bounds[k].lower;
    fit.upper[k] = bounds[k].upper;
  }
  fit.steps = affordable_steps(equations, 2e8, 200, 500 + 50 * data_.unknowns());
  const Vector z = fit_within_bounds(equations.transpose(), fit).z;
  for (Index i = 0; i < m; ++i) v[i] = is_free[i] ? z[place[i]] : v[i];
  return v;
}

/// How accurate x is, and so which terms are at their kinks, is unknown. Ever wider guesses are tried, until
/// one meets a tolerance that a wider one could not be expected to better.
Vector ModelJudge::multipliers_at_kinks(ConstVectorRef x, const Vector& y) const {
  Vector best = Vector::Zero(data_.rows());
  if (!x.allFinite()) return best;
  double least = judge(x, y, with_image(best)).error();
  std::vector<bool> tried;
  for (const double nearness : {1e-10, 1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2}) {
    if (least <= 1e-4 * nearness) break;
    std::vector<bool> is_free = near_kinks(x, y, nearness);
    if (is_free == tried) continue;
    Vector v = fitted_multipliers(x, y, is_free);
    tried = std::move(is_free);
    const double error = judge(x, y, with_image(v)).error();
    if (!(error < least)) continue;
    least = error;
    best = std::move(v);
  }
  return best;
}

}  // namespace firmly::detail
