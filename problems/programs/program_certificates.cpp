#include <firmly/problems/programs/program_certificates.hpp>
#include <firmly/problems/programs/program_point.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace firmly::detail {
namespace {

constexpr double greatest_leak = 1e-12;
constexpr double least_gain = 1e-9;

bool vanishes(const SizedProduct& product, Index i) {
  return std::abs(product.sum[i]) <= greatest_leak * product.size[i] && std::isfinite(product.size[i]);
}

/// The rows bound ⟨v, Ax⟩ from above, and the bounds on x keep ⟨Aᵀv, x⟩ higher than that.
bool is_farkas_ray(const QuadraticProgram& program, Vector v) {
  double gain = 0;
  double doubt = 0;
  for (Index i = 0; i < v.size(); ++i) {
    const double bound = v[i] > 0 ? program.row_upper[i] : program.row_lower[i];
    if (std::isinf(bound)) {
      v[i] = 0;
      continue;
    }
    gain -= v[i] * bound;
    doubt += least_gain * std::abs(v[i] * bound);
  }
  const SizedProduct normal = sized_adjoint_product(program.matrix, v);
  for (Index j = 0; j < normal.sum.size(); ++j) {
    if (vanishes(normal, j)) continue;
    const double bound = normal.sum[j] > 0 ? program.lower[j] : program.upper[j];
    if (std::isinf(bound)) return false;
    gain += normal.sum[j] * bound;
    doubt += (least_gain * std::abs(normal.sum[j]) + greatest_leak * normal.size[j]) * std::abs(bound);
  }
  return gain > doubt;
}

/// The cost falls along d, Qd = 0, and no constraint ever comes nearer.
bool is_improving_ray(const QuadraticProgram& program, Vector d) {
  double gain = 0;
  double doubt = 0;
  for (Index j = 0; j < d.size(); ++j) {
    if (std::isfinite(d[j] > 0 ? program.upper[j] : program.lower[j])) d[j] = 0;
    gain -= program.cost[j] * d[j];
    doubt += least_gain * std::abs(program.cost[j] * d[j]);
  }
  if (!(gain > doubt)) return false;
  const SizedProduct rows = sized_product(program.matrix, d);
  for (Index i = 0; i < rows.sum.size(); ++i) {
    if (!vanishes(rows, i) && std::isfinite(rows.sum[i] > 0 ? program.row_upper[i] : program.row_lower[i]))
      return false;
  }
  const SizedProduct curved = sized_product(program.hessian, d);
  for (Index j = 0; j < d.size(); ++j) {
    if (!vanishes(curved, j)) return false;
  }
  return true;
}

/// Each violation is judged beside its own bound, since a point far along the ray would excuse anything.
bool is_feasible_point(const QuadraticProgram& program, const Vector& x, double tolerance) {
  if (x.size() != program.cost.size() || !x.allFinite()) return false;
  const ProgramPoint point(program, x);
  for (Index i = 0; i < point.value.size(); ++i) {
    const double bound = point.bound(i, point.value[i] - point.upper[i]);
    const double rounding = std::min(greatest_leak * point.size[i], 1e-6);
    if (!(point.violation(i) <= std::min(tolerance, 1e-6) * (1 + std::abs(bound)) + rounding)) return false;
  }
  return true;
}

}  // namespace

bool has_crossed_bounds(const QuadraticProgram& program) {
  const auto cross = [](const Vector& lower, const Vector& upper) {
    for (Index i = 0; i < lower.size(); ++i) {
      if (lower[i] > upper[i] || lower[i] == HUGE_VAL || upper[i] == -HUGE_VAL) return true;
    }
    return false;
  };
  return cross(program.lower, program.upper) || cross(program.row_lower, program.row_upper);
}

bool certificate_stands(const QuadraticProgram& program, const Certificate& certificate, double tolerance) {
  const bool of_infeasibility = certificate.of == Certificate::Of::infeasibility;
  if (has_crossed_bounds(program)) return of_infeasibility;
  const Index n = program.cost.size();
  const Index length = of_infeasibility ? program.matrix.rows() : n;
  const Index given = certificate.ray.size();
  if (length == 0 || (given != length && !(of_infeasibility && given == length + n))) return false;
  Vector ray = certificate.ray.head(length);
  ray /= ray.lpNorm<Eigen::Infinity>();
  if (!ray.allFinite()) return false;
  for (const double tiny : std::array{1e-100, 1e-13, 1e-8}) {
    for (double& entry : ray) entry = std::abs(entry) < tiny ? 0 : entry;
    if (of_infeasibility ? is_farkas_ray(program, ray) : is_improving_ray(program, ray))
      return of_infeasibility || is_feasible_point(program, certificate.point, tolerance);
  }
  return false;
}

}  // namespace firmly::detail
