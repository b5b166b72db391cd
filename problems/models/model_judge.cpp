#include <firmly/problems/models/model_judge.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

double entropy_term(double p) { return p <= 0 ? 0 : -p * std::log(p); }

}  // namespace

ModelJudge::ModelJudge(const ModelData& data)
    : data_(data),
      model_(data.model),
      b_(data.targets),
      row_sizes_(Vector::Zero(data.rows())),
      column_sizes_(Vector::Zero(data.unknowns())) {
  correlation_ = with_image(b_).image;
  for (Index j = 0; j < data.unknowns(); ++j) {
    for (SparseMatrix::InnerIterator entry(data.matrix, j); entry; ++entry) {
      row_sizes_[entry.row()] = std::max(row_sizes_[entry.row()], std::abs(entry.value()));
      column_sizes_[j] = std::max(column_sizes_[j], std::abs(entry.value()));
    }
  }
}

SparseMatrix ModelJudge::with_rows_scaled(const Vector& factors) const {
  SparseMatrix scaled = data_.matrix;
  for (Index at = 0; at < scaled.nonZeros(); ++at)
    scaled.valuePtr()[at] *= factors[scaled.innerIndexPtr()[at]];
  return scaled;
}

Vector ModelJudge::predictions(ConstVectorRef x) const {
  const int* starts = data_.matrix.outerIndexPtr();
  const int* rows = data_.matrix.innerIndexPtr();
  const double* entries = data_.matrix.valuePtr();
  Vector y = Vector::Zero(data_.rows());
  for (Index j = 0; j < x.size(); ++j) {
    const double weight = x[j];
    if (weight == 0) continue;
#pragma GCC unroll 4
    for (Index at = starts[j]; at < starts[j + 1]; ++at) y[rows[at]] += weight * entries[at];
  }
  return y;
}

ModelJudge::DualPoint ModelJudge::with_image(Vector v) const {
  const int* starts = data_.matrix.outerIndexPtr();
  const int* rows = data_.matrix.innerIndexPtr();
  const double* entries = data_.matrix.valuePtr();
  const auto term = [&](Index at) { return entries[at] * v[rows[at]]; };
  Vector image(data_.unknowns());
  for (Index j = 0; j < image.size(); ++j) {
    double sum = 0;
    Index at = starts[j];
    // Four at a time, so that the additions do not wait for each other.
    for (; at + 4 <= starts[j + 1]; at += 4) sum += (term(at) + term(at + 1)) + (term(at + 2) + term(at + 3));
    for (; at < starts[j + 1]; ++at) sum += term(at);
    image[j] = sum;
  }
  return {std::move(v), model_.share.totals(std::move(image))};
}

double ModelJudge::objective(ConstVectorRef x, const Vector& y) const {
  const Index n = data_.features();
  double sum = model_.loss == Loss::squares ? (y - b_).squaredNorm() / 2 : 0;
  for (Index i = 0; model_.loss == Loss::logistic && i < y.size(); ++i)
    sum += std::max(-b_[i] * y[i], 0.0) + std::log1p(std::exp(-std::abs(y[i])));
  for (Index i = 0; model_.loss == Loss::hinge && i < y.size(); ++i)
    sum += model_.cost * std::max(1 - b_[i] * y[i], 0.0);
  sum = model_.share.total(sum);
  for (Index j = 0; model_.group > 0 && j < n; j += model_.group_size)
    sum += model_.group * x.segment(j, std::min(model_.group_size, n - j)).norm();
  if (model_.l2 > 0) sum += model_.l2 / 2 * x.head(n).squaredNorm();
  return sum + model_.l1 * x.head(n).lpNorm<1>();
}

Vector ModelJudge::loss_gradient(const Vector& y) const {
  if (model_.loss == Loss::squares) return y - b_;
  Vector v(y.size());
  for (Index i = 0; i < y.size(); ++i) v[i] = -b_[i] / (1 + std::exp(b_[i] * y[i]));
  return v;
}

ModelJudge::Interval ModelJudge::domain_of(Index row) const {
  if (!data_.has_labels()) return {-infinity, infinity};
  const double most = model_.loss == Loss::logistic ? 1 : model_.loss == Loss::hinge ? model_.cost : infinity;
  return b_[row] > 0 ? Interval{-most, 0} : Interval{0, most};
}

Vector ModelJudge::clipped(Vector v) const {
  for (Index i = 0; data_.has_labels() && i < v.size(); ++i) {
    const Interval domain = domain_of(i);
    v[i] = std::clamp(v[i], domain.lower, domain.upper);
  }
  return v;
}

Vector ModelJudge::nearest_subgradient(Vector z) const {
  const Index n = data_.features();
  if (model_.intercept) z[n] = 0;
  if (model_.group == 0) {
    const double lowest = model_.nonnegative ? -infinity : -model_.l1;
    for (Index j = 0; j < n; ++j) z[j] = std::clamp(z[j], lowest, model_.l1);
    return z;
  }
  for (Index j = 0; j < n; j += model_.group_size) {
    auto group = z.segment(j, std::min(model_.group_size, n - j));
    group *= model_.group / std::max(group.norm(), model_.group);
  }
  return z;
}

double ModelJudge::gauge(const Vector& image) const {
  const Index n = data_.features();
  if (model_.nonnegative) return std::max(0.0, -image.head(n).minCoeff()) / model_.l1;
  if (model_.group == 0) return largest_size(image.head(n)) / model_.l1;
  double longest = 0;
  for (Index j = 0; j < n; j += model_.group_size)
    longest = std::max(longest, image.segment(j, std::min(model_.group_size, n - j)).norm());
  return longest / model_.group;
}

/// Aᵀv + l2·x + u = 0, with u the point of K nearest to x − Aᵀv − l2·x. Unlike the distance to the
/// subdifferential this is continuous in x, and it vanishes at the same points. For the squares Aᵀv has the
/// terms AᵀAx and Aᵀb; for the other losses, one term for each sample.
Residual ModelJudge::stationarity(ConstVectorRef x, const DualPoint& dual) const {
  Vector shrinkage = model_.l2 * x;
  if (model_.intercept) shrinkage[data_.features()] = 0;
  const Vector slope = dual.image + shrinkage;
  const Vector subgradient = nearest_subgradient(x - slope);
  const double of_loss = model_.loss == Loss::squares
                             ? std::max(largest_size(dual.image + correlation_), largest_size(correlation_))
                             : std::max(largest_size(dual.image),
                                        model_.share.largest(largest_size(row_sizes_.cwiseProduct(dual.v))));
  return {largest_size(slope + subgradient),
          std::max({of_loss, largest_size(shrinkage), largest_size(subgradient)})};
}

/// Each row is measured against its own target, so that a large one excuses no other. An equation is also
/// allowed a millionth of its terms, for their rounding. The worst row sets the relative figure.
Residual ModelJudge::violation(ConstVectorRef x, const Vector& y) const {
  if (model_.loss == Loss::margin) return {std::max(1 - b_.cwiseProduct(y).minCoeff(), 0.0), 1};
  if (model_.loss != Loss::equality) return {};
  Vector terms = Vector::Zero(y.size());
  for (Index j = 0; j < x.size(); ++j) {
    if (x[j] == 0) continue;
    for (SparseMatrix::InnerIterator entry(data_.matrix, j); entry; ++entry)
      terms[entry.row()] += std::abs(entry.value() * x[j]);
  }
  double worst = 0;
  for (Index i = 0; i < y.size(); ++i)
    worst = std::max(worst, std::abs(y[i] - b_[i]) / (1 + std::max(std::abs(b_[i]), 1e-6 * terms[i])));
  const double norm = largest_size(y - b_);
  return {norm, worst > 0 ? norm / worst - 1 : 0};
}

double ModelJudge::dual_infeasibility(const DualPoint& dual) const {
  const double outside = data_.has_labels() ? largest_size(dual.v - clipped(dual.v)) : 0;
  if (model_.l2 == 0) return std::max(outside, largest_size(dual.image + nearest_subgradient(-dual.image)));
  return std::max(outside, model_.intercept ? std::abs(dual.image[data_.features()]) : 0);
}

/// Σvᵢ = 0, as an intercept demands. Of two classes the heavier is scaled down, which keeps g* finite.
Vector ModelJudge::balanced(Vector v) const {
  if (!data_.has_labels())
    return v.array() - model_.share.total(v.sum()) / static_cast<double>(data_.all_rows());
  double above = 0;
  double below = 0;
  for (const double entry : v) (entry > 0 ? above : below) += std::abs(entry);
  above = model_.share.total(above);
  below = model_.share.total(below);
  for (double& entry : v) {
    if (entry != 0) entry *= std::min(above, below) / (entry > 0 ? above : below);
  }
  return v;
}

ModelJudge::DualPoint ModelJudge::into_domain(ConstVectorRef x, DualPoint dual) const {
  if (data_.has_labels()) {
    Vector inside = clipped(dual.v);
    if (model_.share.total(inside != dual.v ? 1 : 0) > 0) dual = with_image(std::move(inside));
  }
  if (!is_penalised()) return with_image(projected(x, dual));
  if (model_.intercept) dual = with_image(balanced(std::move(dual.v)));
  if (model_.l1 + model_.group == 0) return dual;
  const double excess = std::max(gauge(dual.image), 1.0);
  DualPoint shrunk{dual.v / excess, dual.image / excess};
  if (model_.l2 > 0 && dual_objective(x, dual) >= dual_objective(x, shrunk)) return dual;
  return shrunk;
}

/// −g*(v) − f*(−Aᵀv). Without a penalty, what the projection has left of Aᵀv is charged at the price x.
double ModelJudge::dual_objective(ConstVectorRef x, const DualPoint& dual) const {
  double sum = model_.loss == Loss::logistic ? 0 : -b_.dot(dual.v);
  if (model_.loss == Loss::squares) sum -= dual.v.squaredNorm() / 2;
  for (Index i = 0; model_.loss == Loss::logistic && i < b_.size(); ++i)
    sum += entropy_term(std::abs(dual.v[i])) + entropy_term(1 - std::abs(dual.v[i]));
  sum = model_.share.total(sum);
  const Vector beyond = dual.image + nearest_subgradient(-dual.image);
  if (model_.l2 > 0) return sum - beyond.head(data_.features()).squaredNorm() / (2 * model_.l2);
  return is_penalised() ? sum : sum - std::abs(beyond.dot(x));
}

Kkt ModelJudge::judge(ConstVectorRef x, const Vector& y, const DualPoint& dual) const {
  Kkt kkt{.objective = objective(x, y),
          .dual_objective = dual_objective(x, into_domain(x, dual)),
          .primal = violation(x, y),
          .dual = stationarity(x, dual)};
  if (model_.nonnegative)
    kkt.primal.norm = std::max(kkt.primal.norm, -std::min(x.head(data_.features()).minCoeff(), -0.0));
  // A negative entry in a large column could buy more than its size suggests.
  if (model_.nonnegative && kkt.primal.norm > 0 && data_.is_smooth()) {
    Vector inside = x;
    for (double& entry : inside.head(data_.features())) entry = std::max(entry, 0.0);
    kkt.primal = {std::max(kkt.primal.norm, largest_size(predictions(inside) - y)), 0};
  }
  return kkt;
}

Kkt ModelJudge::kkt(const Candidate& point) const {
  const Vector y = predictions(point.x);
  const bool is_given = point.multipliers.size() > 0;
  if (!is_given && data_.is_smooth()) return judge(point.x, y, with_image(loss_gradient(y)));
  const DualPoint dual = with_image(is_given ? point.multipliers : multipliers_at_kinks(point.x, y));
  Kkt kkt = judge(point.x, y, dual);
  if (data_.is_smooth()) kkt.dual = stationarity(point.x, with_image(loss_gradient(y)));
  kkt.dual.norm = std::max(kkt.dual.norm, dual_infeasibility(dual));
  return kkt;
}

Vector ModelJudge::multipliers_for(ConstVectorRef x) const {
  const Vector y = predictions(x);
  return data_.is_smooth() ? into_domain(x, with_image(loss_gradient(y))).v : multipliers_at_kinks(x, y);
}

}  // namespace firmly::detail
