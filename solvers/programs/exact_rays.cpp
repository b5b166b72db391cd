#include <firmly/problems/programs/program_point.hpp>
#include <firmly/problems/programs/program_splittings.hpp>
#include <firmly/solvers/programs/exact_rays.hpp>
#include <firmly/theory/linear_algebra/saddle_system.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

Vector where_finite(Vector bounds, double if_finite, double otherwise) {
  for (double& bound : bounds) bound = std::isfinite(bound) ? if_finite : otherwise;
  return bounds;
}

/// The shortest δ for which the tight rows vanish at ray∘(1 + δ).
Vector relative_correction(SparseMatrix matrix, const Vector& ray, const SizedProduct& rows,
                           const std::vector<bool>& tight, const Heartbeat& heartbeat) {
  const Index n = ray.size();
  matrix.prune([&](Index i, Index j, double value) { return tight[i] && value * ray[j] != 0; });
  Vector right_side = Vector::Zero(n + matrix.rows());
  for (Index j = 0; j < n; ++j) {
    for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
      entry.valueRef() *= ray[j] / rows.size[entry.row()];
      right_side[n + entry.row()] -= entry.value();
    }
  }
  SaddleSystem system(SparseMatrix(), matrix, heartbeat);
  system.factor(joined(Vector::Ones(n), Vector::Zero(matrix.rows())), 0, 1e-13);
  Vector solution;
  system.solve(right_side, solution, {1e-6, 1e-14}, 10);
  return solution.head(n);
}

}  // namespace

QuadraticProgram recession_cone(const QuadraticProgram& program) {
  const Vector zeros = Vector::Zero(program.hessian.nonZeros() > 0 ? program.cost.size() : 0);
  return {.hessian = SparseMatrix(program.cost.size(), program.cost.size()),
          .cost = program.cost,
          .matrix = zeros.size() > 0 ? stacked_rows(program.matrix, program.hessian) : program.matrix,
          .row_lower = joined(where_finite(program.row_lower, 0, -HUGE_VAL), zeros),
          .row_upper = joined(where_finite(program.row_upper, 0, HUGE_VAL), zeros),
          .lower = where_finite(program.lower, 0, -HUGE_VAL),
          .upper = where_finite(program.upper, 0, HUGE_VAL)};
}

QuadraticProgram multiplier_cone(const QuadraticProgram& program) {
  return {.matrix = program.matrix.transpose(),
          .row_lower = where_finite(program.upper, -HUGE_VAL, 0),
          .row_upper = where_finite(program.lower, HUGE_VAL, 0),
          .lower = where_finite(program.row_lower, -HUGE_VAL, 0),
          .upper = where_finite(program.row_upper, HUGE_VAL, 0)};
}

std::optional<Vector> improving_axis(const QuadraticProgram& cone) {
  for (Index j = 0; j < cone.cost.size(); ++j) {
    const double sign = cone.cost[j] < 0 ? 1 : -1;
    bool is_open = cone.cost[j] != 0 && std::isinf(sign > 0 ? cone.upper[j] : cone.lower[j]);
    for (SparseMatrix::InnerIterator entry(cone.matrix, j); entry && is_open; ++entry)
      is_open = std::isinf((sign * entry.value() > 0 ? cone.row_upper : cone.row_lower)[entry.row()]);
    if (!is_open) continue;
    Vector ray = Vector::Zero(cone.cost.size());
    ray[j] = sign;
    return ray;
  }
  return std::nullopt;
}

std::optional<Vector> exact_ray(const QuadraticProgram& cone, Vector ray, double tiny,
                                const Heartbeat& heartbeat) {
  if (ray.size() == 0) return std::nullopt;
  ray = ray.cwiseMax(cone.lower).cwiseMin(cone.upper);
  const double threshold = tiny * ray.lpNorm<Eigen::Infinity>();
  for (double& entry : ray) entry = std::abs(entry) < threshold ? 0 : entry;
  std::vector<bool> tight(cone.matrix.rows());
  for (int round = 0; round < 12 && ray.allFinite() && ray.lpNorm<Eigen::Infinity>() > 0; ++round) {
    const SizedProduct rows = sized_product(cone.matrix, ray);
    bool is_inside = true;
    for (Index i = 0; i < rows.sum.size(); ++i) {
      const double excess = std::max(cone.row_lower[i] - rows.sum[i], rows.sum[i] - cone.row_upper[i]);
      is_inside = is_inside && excess <= 1e-13 * rows.size[i];
      tight[i] = tight[i] || excess > -1e-10 * rows.size[i];
    }
    if (is_inside) return ray;
    const Vector correction = relative_correction(cone.matrix, ray, rows, tight, heartbeat);
    for (Index j = 0; j < ray.size(); ++j) ray[j] *= correction[j] < 1e-3 - 1 ? 0 : 1 + correction[j];
  }
  return std::nullopt;
}

}  // namespace firmly::detail
