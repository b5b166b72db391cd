#include <firmly/problems/classes/gibbs_law.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// Lowers ⟨gradient, w − v⟩ + ½⟨w − v, H(w − v)⟩ over w ≥ 0, from w = v. An entry that meets its bound stays.
Vector lower_quadratic_model(Matrix hessian, Vector gradient, Vector w) {
  const auto pin = [&](Index i) {
    hessian.row(i).setZero();
    hessian.col(i).setZero();
    hessian(i, i) = 1;
    gradient[i] = w[i] = 0;
  };
  for (Index i = 0; i < w.size(); ++i) {
    if (w[i] == 0 && gradient[i] >= 0) pin(i);
  }
  Vector fall(w.size());
  for (;;) {
    factor_symmetric(hessian)(gradient, fall);
    double length = 1;
    for (Index i = 0; i < w.size(); ++i) {
      if (fall[i] > w[i]) length = std::min(length, w[i] / fall[i]);
    }
    gradient *= 1 - length;
    for (Index i = 0; i < w.size(); ++i) {
      const bool is_blocked = fall[i] > 0 && w[i] / fall[i] <= length;
      w[i] = std::max(w[i] - length * fall[i], 0.0);
      if (is_blocked) pin(i);
    }
    if (length == 1) return w;
  }
}

/// Works on the excesses (Aⱼ − b)/scale of the outcomes, in which neither the units nor the origin of a
/// moment matter.
class GibbsFit {
 public:
  explicit GibbsFit(const MomentBounds& data) : data_(data), scale_(Vector::Zero(data.bounds.size())) {
    for (Index j = 0; j < data.moments.cols(); ++j) scale_ = scale_.cwiseMax(excess_of(j).cwiseAbs());
    for (double& scale : scale_) scale = scale > 0 ? scale : 1;
  }

  GibbsLaw law_at(const Vector& v) {
    GibbsLaw law{v, Vector(data_.moments.cols())};
    for (Index j = 0; j < data_.moments.cols(); ++j) law.probabilities[j] = -v.dot(excess_of(j));
    const double top = law.probabilities.maxCoeff();
    for (double& weight : law.probabilities) weight = std::exp(weight - top);
    const double total = law.probabilities.sum();
    law.probabilities /= total;
    law.dual_value = top + std::log(total);
    return law;
  }

  /// Returns whether another step may gain anything.
  bool improve(GibbsLaw& law) {
    const Index m = scale_.size();
    const Vector scaled = law.multipliers.cwiseProduct(scale_);
    Vector slack = Vector::Zero(m);
    for (Index j = 0; j < data_.moments.cols(); ++j) slack -= law.probabilities[j] * excess_of(j);
    slack.array() /= scale_.array();
    const double residual = slack.cwiseMin(scaled).lpNorm<Eigen::Infinity>();
    const double noise = 0x1p-50 * (1 + scaled.sum() + std::sqrt(static_cast<double>(data_.moments.cols())));
    if (residual == 0 || (residual < noise && 2 * residual > last_residual_)) return false;
    last_residual_ = residual;

    Matrix hessian = covariance(law.probabilities, slack);
    hessian.diagonal() *= 1 + 1e-13;
    hessian.diagonal().array() += damping_ * residual;
    const Vector move = lower_quadratic_model(std::move(hessian), slack, scaled) - scaled;
    for (int halvings = 0; halvings < 50; ++halvings) {
      const double length = std::ldexp(1.0, -halvings);
      GibbsLaw next = law_at((scaled + length * move).cwiseQuotient(scale_));
      if (next.dual_value <= law.dual_value + length * slack.dot(move) / 10 + noise) {
        law = std::move(next);
        damping_ = std::clamp(halvings == 0 ? damping_ / 8 : damping_ / length, 1e-12, 1e3);
        return true;
      }
    }
    return false;
  }

 private:
  Vector& excess_of(Index outcome) {
    excess_ = -data_.bounds;
    for (SparseMatrix::InnerIterator entry(data_.moments, outcome); entry; ++entry)
      excess_[entry.row()] += entry.value();
    return excess_;
  }

  Matrix covariance(const Vector& probabilities, const Vector& slack) {
    Matrix sum = Matrix::Zero(slack.size(), slack.size());
    for (Index j = 0; j < probabilities.size(); ++j) {
      Vector& deviation = excess_of(j);
      deviation = deviation.cwiseQuotient(scale_) + slack;
      for (Index i = 0; i < slack.size(); ++i) sum.col(i) += (probabilities[j] * deviation[i]) * deviation;
    }
    return sum;
  }

  const MomentBounds& data_;
  Vector scale_;
  Vector excess_;
  double damping_ = 0.1;
  double last_residual_ = 1;
};

}  // namespace

GibbsLaw fit_gibbs_law(const MomentBounds& data, const std::function<bool()>& may_go_on) {
  GibbsFit fit(data);
  GibbsLaw law = fit.law_at(Vector::Zero(data.bounds.size()));
  for (int step = 0; step < 300 && law.dual_value > -1; ++step) {
    if (!may_go_on() || !fit.improve(law)) break;
  }
  return law;
}

}  // namespace firmly::detail
