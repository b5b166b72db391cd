#include <firmly/problems/programs/program_point.hpp>
#include <firmly/solvers/programs/interior_path.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

double step_to_boundary(const Eigen::ArrayXd& positive, const Eigen::ArrayXd& change) {
  return 1 / std::max(1e-3, positive.size() == 0 ? 0 : (-change / positive).maxCoeff());
}

}  // namespace

InteriorPath::InteriorPath(const QuadraticProgram& program, Heartbeat heartbeat, const PathStart& from)
    : program_(program),
      n_(program.cost.size()),
      m_(program.matrix.rows()),
      system_(program.hessian, program.matrix, std::move(heartbeat)),
      damping_(from.damping),
      lower_(joined(program.lower, program.row_lower)),
      upper_(joined(program.upper, program.row_upper)),
      values_(Vector::Zero(n_ + m_)),
      multipliers_(Vector::Zero(n_ + m_)),
      weights_(n_ + m_),
      residuals_(n_ + m_) {
  for (Index i = 0; i < n_ + m_; ++i) {
    if (is_equality(i)) continue;
    if (std::isfinite(lower_[i])) sides_.push_back({i, -1, -lower_[i]});
    if (std::isfinite(upper_[i])) sides_.push_back({i, 1, upper_[i]});
  }
  slacks_ = prices_ = slack_trends_ = price_trends_ = side_residuals_ = Array::Zero(std::ssize(sides_));
  start(from);
  measure();
}

Candidate InteriorPath::as_candidate(ConstVectorRef x, const Vector& multipliers) const {
  return {x.cwiseMax(program_.lower).cwiseMin(program_.upper),
          joined(multipliers.tail(m_), multipliers.head(n_))};
}

std::int64_t InteriorPath::take_operations() {
  const std::int64_t total = products_ + system_.operations();
  return total - std::exchange(reported_operations_, total);
}

void InteriorPath::measure() {
  for (const Side& side : sides_) multipliers_[side.constraint] = 0;
  const auto x = values_.head(n_);
  values_.tail(m_).noalias() = program_.matrix * x;
  complementarity_ = (slacks_ * prices_).sum();
  for (Index k = 0; k < slacks_.size(); ++k) {
    const Side& side = sides_[k];
    multipliers_[side.constraint] += side.sign * prices_[k];
    side_residuals_[k] = side.sign * values_[side.constraint] + slacks_[k] - side.limit;
  }
  auto stationarity = residuals_.head(n_);
  stationarity.noalias() = program_.hessian.transpose() * x;
  objective_size_ = 1 + std::abs(program_.cost.dot(x) + stationarity.dot(x) / 2);
  dual_size_ = 1 + std::max(largest_size(stationarity), largest_size(program_.cost));
  primal_size_ = 1 + largest_size(values_);
  stationarity += program_.cost;
  stationarity.noalias() += program_.matrix.transpose() * multipliers_.tail(m_);
  for (Index j = 0; j < n_; ++j) {
    if (is_equality(j)) multipliers_[j] = -stationarity[j];
    stationarity[j] += multipliers_[j];
  }
  for (Index i = n_; i < n_ + m_; ++i) residuals_[i] = is_equality(i) ? values_[i] - lower_[i] : 0;
  dual_residual_ = largest_size(stationarity);
  primal_residual_ = largest_size(residuals_.tail(m_));
  for (Index k = 0; k < slacks_.size(); ++k) {
    const double rounding = 1e-15 * std::abs(sides_[k].limit);
    if (std::abs(side_residuals_[k]) < rounding && slacks_[k] > 1e6 * rounding) side_residuals_[k] = 0;
    primal_residual_ = std::max(primal_residual_, std::abs(side_residuals_[k]));
  }
  products_ += 3;
}

PathStart InteriorPath::bolder_start() const {
  return {.slack = 100 * primal_size_, .price = 100 * (dual_size_ + largest_size(multipliers_))};
}

double InteriorPath::error() const {
  return std::max(
      {primal_residual_ / primal_size_, dual_residual_ / dual_size_, complementarity_ / objective_size_});
}

void InteriorPath::note_progress() {
  const Eigen::Array3d now(primal_residual_, dual_residual_, complementarity_);
  const Eigen::Array3d sizes(primal_size_, dual_size_, objective_size_);
  ++idle_steps_;
  for (Index k = 0; k < 3; ++k) {
    if (!(now[k] < 0.7 * records_[k])) continue;
    records_[k] = now[k];
    if (now[k] > 1e-4 * error() * sizes[k]) idle_steps_ = 0;
  }
}

/// The two proximal weights have a fixed product, on which the stability of the elimination depends. Their
/// ratio follows that of the multipliers to x, so that neither holds its variables back more than the other.
Index InteriorPath::factor(const Vector& shifts) {
  const double balance = std::pow((1 + largest_size(multipliers_.tail(m_))) / primal_size_, 1);
  return system_.factor(shifts, damping_ * balance, damping_ / balance);
}

Vector InteriorPath::barrier_shifts() {
  weights_.setZero();
  for (Index k = 0; k < slacks_.size(); ++k) weights_[sides_[k].constraint] += prices_[k] / slacks_[k];
  Vector shifts(n_ + m_);
  for (Index j = 0; j < n_; ++j) shifts[j] = is_equality(j) ? SaddleSystem::absent : weights_[j];
  for (Index i = n_; i < n_ + m_; ++i)
    shifts[i] = is_equality(i) ? 0 : (weights_[i] > 0 ? 1 / weights_[i] : SaddleSystem::absent);
  return shifts;
}

/// With the slacks and prices eliminated, a multiplier changes by weight·(change of its value) + offset.
InteriorPath::Direction InteriorPath::direction(const Array& change, int refinements) {
  const Array side_offsets = (change + prices_ * side_residuals_) / slacks_;
  Vector offsets = Vector::Zero(n_ + m_);
  for (Index k = 0; k < slacks_.size(); ++k)
    offsets[sides_[k].constraint] += sides_[k].sign * side_offsets[k];
  for (Index i = n_; i < n_ + m_; ++i) offsets[i] = weights_[i] > 0 ? offsets[i] / weights_[i] : 0;

  // What the solve leaves undone stays in the residuals, and reaches the gap through x and the multipliers.
  const auto allowance = [&](double residual, double size, const Vector& partner) {
    const double harmless =
        std::min(1e-3 * error() * size, 0.01 * complementarity_ / (1 + partner.lpNorm<1>()));
    return std::max({0.01 * residual, harmless, 1e-15 * size});
  };
  Direction result{.slacks = Array(slacks_.size())};
  result.inaccuracy = system_.solve(-residuals_ - offsets, result.unknowns,
                                    {allowance(dual_residual_, dual_size_, values_),
                                     allowance(primal_residual_, primal_size_, multipliers_)},
                                    refinements);
  for (Index k = 0; k < slacks_.size(); ++k) {
    const Index i = sides_[k].constraint;
    const double moved = i < n_ ? result.unknowns[i] : result.unknowns[i] / weights_[i] - offsets[i];
    result.slacks[k] = -side_residuals_[k] - sides_[k].sign * moved;
  }
  result.prices = (change - prices_ * result.slacks) / slacks_;
  result.primal_step = step_to_boundary(slacks_, result.slacks);
  result.dual_step = step_to_boundary(prices_, result.prices);
  return result;
}

InteriorPath::Direction InteriorPath::corrected_direction() {
  const int refinements = 10;
  Array change = -slacks_ * prices_;
  if (sides_.empty()) return direction(change, refinements);
  const auto products_after = [&](const Direction& along, double further) -> Array {
    return (slacks_ + std::min(1.0, along.primal_step + further) * along.slacks) *
           (prices_ + std::min(1.0, along.dual_step + further) * along.prices);
  };
  const auto reach = [](const Direction& along) {
    return std::min({1.0, along.primal_step, along.dual_step});
  };
  const Direction predictor = direction(change, 3);
  const double centring =
      std::clamp(std::pow(products_after(predictor, 0).sum() / complementarity_, 3), 1e-6, 1.0);
  const double target = centring * complementarity_ / static_cast<double>(sides_.size());
  change += target - predictor.slacks * predictor.prices;
  Direction best = direction(change, refinements);
  if (reach(best) < 0.5 * reach(predictor) || reach(best) < 0.0) {
    // The second-order term describes a full step, and misleads when only a short one is possible.
    Array damped = change + (1 - std::min(1.0, predictor.primal_step) * std::min(1.0, predictor.dual_step)) *
                                predictor.slacks * predictor.prices;
    Direction other = direction(damped, refinements);
    if (reach(other) > reach(best)) {
      best = std::move(other);
      change = damped;
    }
  }
  // Gondzio's correctors bring back the products that would block a longer step.
  const int correctors = 1 + (system_.solves_per_factor() > 10 ? 2 : 0);
  for (int k = 0; k < correctors && reach(best) < 0.7; ++k) {
    const Array products = products_after(best, 0.3);
    change += (products.max(0.1 * target).min(10 * target) - products).max(-10 * target);
    Direction other = direction(change, refinements);
    if (!(reach(other) > 1.01 * reach(best))) break;
    best = std::move(other);
  }
  return best;
}

void InteriorPath::advance(const Direction& direction) {
  const double fraction = 1 - std::clamp(error(), 1e-4, 0.01);
  double primal = std::min(1.0, fraction * direction.primal_step);
  double dual = std::min(1.0, fraction * direction.dual_step);
  if (program_.hessian.nonZeros() > 0 && primal != dual) {
    // Steps of two lengths leave a multiple of Q·dx in the stationarity.
    const double common = std::min(primal, dual);
    Vector left(n_);
    left.noalias() = program_.hessian.transpose() * direction.unknowns.head(n_);
    left = (1 - dual) * residuals_.head(n_) + (primal - dual) * left;
    ++products_;
    if (largest_size(left) > 1 * (1 - common) * dual_residual_) primal = dual = common;
  }
  for (Index j = 0; j < n_; ++j) values_[j] += is_equality(j) ? 0 : primal * direction.unknowns[j];
  for (Index i = n_; i < n_ + m_; ++i) multipliers_[i] += is_equality(i) ? dual * direction.unknowns[i] : 0;
  slack_trends_ = 1 + primal * direction.slacks / slacks_;
  price_trends_ = 1 + dual * direction.prices / prices_;
  slacks_ += primal * direction.slacks;
  prices_ += dual * direction.prices;
}

bool InteriorPath::step() {
  const Vector shifts = barrier_shifts();
  for (int attempt = 0; attempt < 4; ++attempt, damping_ *= 30) {
    const Index lost_pivots = factor(shifts);
    const Direction chosen = corrected_direction();
    if (!std::isfinite(chosen.inaccuracy + chosen.slacks.sum() + chosen.prices.sum())) continue;
    if (lost_pivots > 0 && chosen.inaccuracy > 100 && attempt < 2 && damping_ < 1e-6) continue;
    advance(chosen);
    if (lost_pivots == 0 && chosen.inaccuracy > 1) damping_ = std::max(damping_ / 10, 1e-14);
    measure();
    note_progress();
    return true;
  }
  return false;
}

}  // namespace firmly::detail
