// Where an interior path starts, and how it jumps to the boundary at its end.

#include <firmly/problems/programs/program_point.hpp>
#include <firmly/solvers/programs/interior_path.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

/// After Mehrotra: x meets the equalities and stays near the shortest value that each inequality allows, and
/// the multipliers are the shortest that balance the gradient there.
void InteriorPath::start(const PathStart& from) {
  Vector shifts(n_ + m_);
  Vector right_side = Vector::Zero(n_ + m_);
  for (Index i = 0; i < n_ + m_; ++i) {
    const double shortest = std::clamp(0.0, lower_[i], upper_[i]);
    const bool is_free = std::isinf(lower_[i]) && std::isinf(upper_[i]);
    if (i < n_) {
      shifts[i] = is_equality(i) ? SaddleSystem::absent : (is_free ? 1e-4 : 1);
      right_side[i] = shifts[i] * shortest;
    } else {
      shifts[i] = is_equality(i) ? 1e-8 : (is_free ? SaddleSystem::absent : 1);
      right_side[i] = shortest;
    }
  }
  system_.factor(shifts, 0, 0);
  Vector solution;
  system_.solve(right_side, solution, {1, 1}, 0);
  for (Index j = 0; j < n_; ++j) values_[j] = is_equality(j) ? lower_[j] : solution[j];
  measure();

  right_side = -residuals_;
  right_side.tail(m_).setZero();
  system_.solve(right_side, solution, {1, 1}, 0);
  for (Index i = n_; i < n_ + m_; ++i) multipliers_[i] = is_equality(i) ? solution[i] : 0;
  if (!sides_.empty()) centre_start(solution, from);
}

/// Shifts the slacks and the prices until they are positive and their products are alike. A bound that is far
/// beyond the size of x gets a small price instead, and has no say in the shifts.
void InteriorPath::centre_start(const Vector& pull, const PathStart& from) {
  for (Index k = 0; k < slacks_.size(); ++k) {
    const Index i = sides_[k].constraint;
    slacks_[k] = sides_[k].limit - sides_[k].sign * values_[i];
    prices_[k] = sides_[k].sign * pull[i];
    if (std::isfinite(upper_[i] - lower_[i])) prices_[k] = std::max(prices_[k], 0.0);
  }
  slacks_ += std::max(-1.5 * slacks_.minCoeff(), from.slack * 1);
  prices_ += std::max(-1.5 * prices_.minCoeff(), from.price * 1);
  const double far = 1e3 * std::max(primal_size_, from.slack);
  double products = 0;
  double slack_sum = 0;
  double price_sum = 0;
  double count = 0;
  for (Index k = 0; k < slacks_.size(); ++k) {
    if (slacks_[k] > far) continue;
    products += slacks_[k] * prices_[k];
    slack_sum += slacks_[k];
    price_sum += prices_[k];
    ++count;
  }
  for (Index k = 0; k < slacks_.size(); ++k) {
    if (slacks_[k] > far) {
      prices_[k] = (count > 0 ? 10 * products / count : primal_size_ * dual_size_) / slacks_[k];
    } else {
      slacks_[k] += products / (2 * price_sum);
      prices_[k] += products / (2 * slack_sum);
    }
  }
}

Candidate InteriorPath::polished() {
  Vector held = Vector::Constant(n_ + m_, NAN);
  for (Index i = 0; i < n_ + m_; ++i) held[i] = is_equality(i) ? lower_[i] : held[i];
  for (Index k = 0; k < slacks_.size(); ++k) {
    const Side& side = sides_[k];
    const bool is_active =
        slack_trends_[k] < price_trends_[k] && side.sign * multipliers_[side.constraint] > 0;
    if (is_active) held[side.constraint] = side.sign * side.limit;
  }
  Vector x = values_.head(n_);
  Vector multipliers = multipliers_;
  Vector shifts(n_ + m_);
  for (Index i = 0; i < n_ + m_; ++i) {
    const bool is_held = !std::isnan(held[i]);
    shifts[i] = is_held == (i < n_) ? SaddleSystem::absent : 0;
    if (!is_held) multipliers[i] = 0;
    if (is_held && i < n_) x[i] = held[i];
  }
  const auto stationarity = [&] {
    products_ += 2;
    return Vector(program_.cost + sized_product(program_.hessian, x).sum +
                  sized_adjoint_product(program_.matrix, multipliers.tail(m_)).sum);
  };
  Vector right_side = joined(-stationarity(), held.tail(m_) - sized_product(program_.matrix, x).sum);
  for (Index i = 0; i < n_ + m_; ++i) right_side[i] = shifts[i] > 0 ? 0 : right_side[i];
  const double damping = std::exchange(damping_, 1e-8);
  factor(shifts);
  damping_ = damping;
  Vector change;
  system_.solve(right_side, change, {1e-15 * dual_size_, 1e-15 * primal_size_}, 5);
  for (Index j = 0; j < n_; ++j) x[j] += shifts[j] > 0 ? 0 : change[j];
  for (Index i = n_; i < n_ + m_; ++i) multipliers[i] += shifts[i] > 0 ? 0 : change[i];
  const Vector left = stationarity();
  for (Index j = 0; j < n_; ++j) multipliers[j] = shifts[j] > 0 ? -left[j] : 0;
  return as_candidate(x, multipliers);
}

}  // namespace firmly::detail
