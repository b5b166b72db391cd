// The proof that the constraints of a linear model cannot be met.

#include <firmly/problems/models/bounded_fit.hpp>
#include <firmly/problems/models/model_judge.hpp>
#include <firmly/theory/catalogue/entry.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

bool ModelJudge::is_ray_within(const Vector& v, Leak leak) const {
  const double gain = -b_.dot(v);
  const double stake = b_.cwiseProduct(v).lpNorm<1>();
  if (!(gain > 1e-9 * stake)) return false;
  const double rough = 1e-8 * v.lpNorm<1>() * gain / stake;
  for (Index j = 0; j < data_.unknowns(); ++j) {
    double slope = 0;
    double terms = 0;
    for (SparseMatrix::InnerIterator entry(data_.matrix, j); entry; ++entry) {
      slope += entry.value() * v[entry.row()];
      terms += std::abs(entry.value() * v[entry.row()]);
    }
    const bool is_signed = model_.nonnegative && j < data_.features();
    const double allowed = leak == Leak::rounding ? 1e-12 * terms : rough * column_sizes_[j];
    if (!((is_signed ? -slope : std::abs(slope)) <= allowed)) return false;
  }
  return true;
}

/// v + |v|·Ad, for the d that makes Aᵀ of it vanish (or be nonnegative). The weights keep the zeros and most
/// signs. An entry that all but cancels, or changes its sign, was no part of the ray.
Vector ModelJudge::cleaned_ray(const Vector& v) const {
  const Index n = data_.unknowns();
  BoundedFit fit{.offset = v,
                 .lower = Vector::Constant(n, -infinity),
                 .upper = Vector::Constant(n, infinity),
                 .steps = affordable_steps(data_.matrix, 1e8, 200, 100 + 20 * n)};
  if (model_.nonnegative) fit.lower.head(data_.features()).setZero();
  Vector roots(v.size());
  for (Index i = 0; i < v.size(); ++i) {
    roots[i] = std::sqrt(std::abs(v[i]));
    fit.offset[i] = std::copysign(roots[i], v[i]);
  }
  Vector moved = roots.cwiseProduct(fit_within_bounds(with_rows_scaled(roots), fit).residual);
  for (Index i = 0; i < v.size(); ++i) {
    if (!(moved[i] * v[i] > 1e-3 * v[i] * v[i])) moved[i] = 0;
  }
  return moved;
}

bool ModelJudge::is_infeasible_by(const Vector& ray) const {
  if (!data_.is_constrained() || ray.size() != data_.rows() || !ray.allFinite()) return false;
  Vector v = clipped(ray / ray.lpNorm<Eigen::Infinity>());
  if (is_ray_within(v, Leak::rounding)) return true;
  if (!is_ray_within(v, Leak::iteration)) return false;
  for (const double tiny : {0.0, 1e-13, 1e-9, 1e-6, 1e-6, 1e-6}) {
    for (double& entry : v) entry = std::abs(entry) < tiny ? 0 : entry;
    v = cleaned_ray(v);
    if (is_ray_within(v, Leak::rounding)) return true;
  }
  return false;
}

}  // namespace firmly::detail
