#include <firmly/problems/classes/judging.hpp>
#include <firmly/problems/classes/restoration_judge.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// Blurs each stretch of `period` entries round its ends, with neighbours that are `stride` apart.
Vector blurred_along(const Vector& x, const Vector& weights, Index period, Index stride) {
  Vector out = Vector::Zero(x.size());
  for (Index first = 0; first < x.size(); first += period) {
    for (Index k = 0; k < weights.size(); ++k) {
      const Index shift = (period + (k - weights.size() / 2) * stride) % period;
      out.segment(first, period - shift) += weights[k] * x.segment(first + shift, period - shift);
      out.segment(first + period - shift, shift) += weights[k] * x.segment(first, shift);
    }
  }
  return out;
}

/// Hx, which is also Hᵀx.
Vector blurred(const Restoration& data, const Vector& x) {
  if (data.blur == 0) return x;
  return blurred_along(blurred_along(x, data.blur_weights(data.columns), data.columns, 1),
                       data.blur_weights(data.rows), x.size(), data.columns);
}

/// x less the mean of y. H keeps a constant and D removes it, so the problem is the same about that level.
Vector about_mean_level(const Restoration& data, const Vector& x) { return x.array() - data.observed.mean(); }

/// Hx − y.
Vector misfit_at(const Restoration& data, const Vector& x) {
  if (data.blur == 0) return x - data.observed;
  return blurred(data, about_mean_level(data, x)) - about_mean_level(data, data.observed);
}

/// Dx.
void take_jumps(const Restoration& data, const Vector& x, Vector& jumps) {
  const Index down = x.size() - data.columns;
  const Index across = data.columns - 1;
  jumps.resize(data.edges());
  jumps.head(down) = x.tail(down) - x.head(down);
  for (Index row = 0; row < data.rows; ++row) {
    jumps.segment(down + row * across, across) =
        x.segment(row * data.columns + 1, across) - x.segment(row * data.columns, across);
  }
}

/// Adds Dᵀv.
void add_inflow(const Restoration& data, const Vector& v, Vector& sum) {
  const Index down = sum.size() - data.columns;
  const Index across = data.columns - 1;
  sum.tail(down) += v.head(down);
  sum.head(down) -= v.head(down);
  for (Index row = 0; row < data.rows; ++row) {
    sum.segment(row * data.columns + 1, across) += v.segment(down + row * across, across);
    sum.segment(row * data.columns, across) -= v.segment(down + row * across, across);
  }
}

/// Accelerated steps, with restarts, on ½‖Dᵀv + gradient‖² − pull·⟨v, Dx⟩ over |v| ≤ λ. At a solution x every
/// pull > 0 gives its multipliers; elsewhere a smaller pull trades some of the gap for a smaller residual.
class FlowSearch {
 public:
  FlowSearch(const Restoration& data, const Vector& x)
      : data_(data), x_(x), gradient_(blurred(data, misfit_at(data, x))) {
    double sum = 0;
    for (Index k = 0; data.is_signal() && k < flow_.size(); ++k)
      flow_[k] = sum = std::clamp(sum + gradient_[k], -data.lambda, data.lambda);
    ahead_ = flow_;
  }

  const Vector& flow() const { return flow_; }

  void advance(double pull) {
    imbalance_ = gradient_ - pull * x_;
    add_inflow(data_, ahead_, imbalance_);
    take_jumps(data_, imbalance_, next_);
    next_ =
        (ahead_ - (data_.is_signal() ? 0.25 : 0.125) * next_).cwiseMax(-data_.lambda).cwiseMin(data_.lambda);
    age_ = (ahead_ - next_).dot(next_ - flow_) > 0 ? 0 : age_ + 1;
    ahead_ = next_ + age_ / (age_ + 3) * (next_ - flow_);
    flow_.swap(next_);
  }

 private:
  const Restoration& data_;
  const Vector& x_;
  Vector gradient_;
  Vector flow_ = Vector::Zero(data_.edges());
  Vector ahead_, next_, imbalance_;
  double age_ = 0;
};

}  // namespace

Kkt judge_restoration(const Restoration& data, const Vector& x, const Vector& multipliers) {
  const Vector v = multipliers.cwiseMax(-data.lambda).cwiseMin(data.lambda);
  const Vector misfit = misfit_at(data, x);
  const Vector gradient = blurred(data, misfit);
  // Without a blur the gap alone is a proof, and the rounding of a large mean may excuse a residual.
  const Vector correlation =
      data.blur == 0 ? data.observed : blurred(data, about_mean_level(data, data.observed));
  Vector jumps;
  take_jumps(data, x, jumps);
  Vector inflow = Vector::Zero(x.size());
  add_inflow(data, v, inflow);
  Vector imbalance = gradient + inflow;
  Residual stationarity{largest_size(imbalance), std::max({largest_size(gradient + correlation),
                                                           largest_size(correlation), largest_size(inflow)})};
  const double variation = data.lambda * jumps.lpNorm<1>();
  Kkt judged{.objective = misfit.squaredNorm() / 2 + variation};
  if (data.blur == 0) {
    // ⟨y, Dᵀv⟩ is summed as ⟨Dy, v⟩, in which the mean of y does not cancel.
    take_jumps(data, data.observed, jumps);
    judged.dual_objective = jumps.dot(v) - inflow.squaredNorm() / 2;
  } else {
    const double squares = imbalance.squaredNorm();
    imbalance.array() -= imbalance.mean();
    stationarity.norm = std::max(stationarity.norm, largest_size(imbalance));
    judged.dual_objective = judged.objective - (variation - jumps.dot(v)) - squares / 2 -
                            std::abs(imbalance.dot(about_mean_level(data, x)));
  }
  judged.dual = worse_residual({largest_size(multipliers - v), largest_size(multipliers)}, stationarity);
  return judged;
}

Vector balancing_flow(const Restoration& data, const Vector& x) {
  FlowSearch search(data, x);
  Vector best = search.flow();
  Kkt last = judge_restoration(data, x, best);
  double least = last.error();
  double pull = 1;
  int idle_rounds = 0;
  for (Index steps = 8; steps < 20'000 && idle_rounds < 3 && least > 1e-14; steps += steps / 4) {
    for (Index step = 0; step < steps; ++step) search.advance(pull);
    const Kkt now = judge_restoration(data, x, search.flow());
    const bool has_gained = now.error() < 0.9 * least || now.gap() < 0.9 * last.gap();
    idle_rounds = has_gained ? 0 : idle_rounds + 1;
    if (!has_gained && now.dual.relative() > now.relative_gap()) pull /= 8;
    if (now.error() < least) {
      least = now.error();
      best = search.flow();
    }
    if (now.gap() < last.gap()) last = now;
  }
  return best;
}

}  // namespace firmly::detail
