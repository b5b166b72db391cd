#include <firmly/problems/programs/program_kkt.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

Residual weighed_residual(const Vector& errors, const Vector& sizes, double largest_term) {
  Residual residual{.largest_term = largest_term};
  double worst = 0;
  for (Index i = 0; i < errors.size(); ++i) {
    residual.norm = std::max(residual.norm, std::abs(errors[i]));
    worst = std::max(worst, std::abs(errors[i]) / (most_borrowed_scale * (1 + sizes[i])));
  }
  if (worst > residual.relative()) residual.largest_term = residual.norm / worst - 1;
  if (!errors.allFinite() || !sizes.allFinite()) residual.norm = NAN;
  return residual;
}

Residual constraint_residual(const ProgramPoint& point) {
  Vector violations(point.value.size());
  double largest_term = 0;
  for (Index i = 0; i < violations.size(); ++i) {
    violations[i] = point.violation(i);
    if (std::isinf(point.lower[i]) && std::isinf(point.upper[i])) continue;
    const double nearest = std::min(std::max(point.value[i], point.lower[i]), point.upper[i]);
    largest_term = std::max({largest_term, std::abs(point.value[i]), std::abs(nearest)});
  }
  return weighed_residual(violations, point.size, largest_term);
}

Vector without_unbounded_sides(const ProgramPoint& point, Vector multipliers) {
  for (Index i = 0; i < multipliers.size(); ++i) {
    if (std::isfinite(multipliers[i]) && std::isinf(point.bound(i, multipliers[i]))) multipliers[i] = 0;
  }
  return multipliers;
}

}  // namespace

bool is_better_dropped(const ProgramPoint& point, Index i, double multiplier, double length) {
  const double distance = std::abs(point.bound(i, multiplier) - point.value[i]);
  const double break_even =
      length * std::max(1.0, std::abs(point.objective)) / (1 + point.largest_gradient_term);
  return distance > std::max(2 * std::abs(point.value[i]), break_even);
}

Vector with_bound_multipliers(const QuadraticProgram& program, const ProgramPoint& point,
                              ConstVectorRef rows) {
  Vector all = joined(rows, -point.gradient - sized_adjoint_product(program.matrix, rows).sum);
  for (Index i = rows.size(); i < all.size(); ++i) {
    if (is_better_dropped(point, i, all[i], 1)) all[i] = 0;
  }
  return all;
}

bool is_good_on_its_own_terms(const QuadraticProgram& program, ConstVectorRef x, ConstVectorRef multipliers,
                              double tolerance) {
  constexpr double unprovable = 1e-9;
  constexpr double rounding = 1e-13;
  const ProgramPoint point(program, x);
  for (Index i = 0; i < point.value.size(); ++i) {
    if (point.violation(i) > tolerance + unprovable * std::abs(point.value[i]) + rounding * point.size[i])
      return false;
  }
  const Index m = program.matrix.rows();
  const Vector all = without_unbounded_sides(point, multipliers);
  const SizedProduct reaction = sized_adjoint_product(program.matrix, all.head(m));
  for (Index j = 0; j < x.size(); ++j) {
    const double allowed = tolerance + unprovable * std::abs(program.cost[j]) +
                           rounding * (point.gradient_size[j] + reaction.size[j]);
    if (std::abs(point.gradient[j] + reaction.sum[j] + all[m + j]) > allowed) return false;
  }
  return true;
}

Kkt program_kkt(const QuadraticProgram& program, ConstVectorRef x, ConstVectorRef multipliers) {
  const ProgramPoint point(program, x);
  const Index m = program.matrix.rows();
  Vector all = without_unbounded_sides(point, multipliers);
  if (all.size() == m) all = with_bound_multipliers(program, point, all);

  const SizedProduct reaction = sized_adjoint_product(program.matrix, all.head(m));
  const Vector normal = reaction.sum + all.tail(x.size());
  const Vector stationarity = point.gradient + normal;
  double slackness = 0;
  double trespass = 0;
  for (Index i = 0; i < all.size(); ++i) {
    if (all[i] == 0) continue;
    const double term = all[i] * (point.bound(i, all[i]) - point.value[i]);
    (point.violation(i) > 0 ? trespass : slackness) += term;
  }
  const double drift = stationarity.dot(x);
  const double gap = slackness + trespass + drift;
  const double largest_part = std::max({slackness, std::abs(trespass), std::abs(drift)});
  return {.objective = point.objective,
          .dual_objective = point.objective - (largest_part > std::abs(gap) ? largest_part : gap),
          .primal = constraint_residual(point),
          .dual = weighed_residual(stationarity, point.gradient_size + reaction.size,
                                   std::max(point.largest_gradient_term, normal.lpNorm<Eigen::Infinity>()))};
}

}  // namespace firmly::detail
