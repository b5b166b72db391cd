#include <firmly/solvers/layers/layer.hpp>
#include <firmly/theory/map.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Halpern's iteration on the reflection of a primal–dual step, in epochs. An epoch ends when the fixed-point
/// residual has fallen enough, has stalled, or has taken a third of the run, and the steps are then
/// rebalanced.
class RestartedPdhg {
 public:
  explicit RestartedPdhg(Referee& referee)
      : referee_(referee), base_(scaled_base(referee.problem(), {"pdhg", "condat-vu"})) {
    const Splitting& splitting = base_.formulation.splitting;
    norm_ = splitting.part("A").claims().norm.value_or(0);
    if (norm_ == 0) norm_ = 1;
    smooth_ = splitting.terms("h") > 0 ? splitting.part("h").claims().smooth.value_or(0) : 0;
    weight_ = splitting.curvature.value_or(1 / norm_) * norm_;
    state_ = Vector::Zero(splitting.dimension + splitting.rows());
  }

  StopReason run() {
    for (;;) {
      const Vector anchor = state_;
      const StopReason reason = run_epoch();
      if (const auto verdict = referee_.verdict()) return *verdict;
      if (reason != StopReason::converged) return reason;
      rebalance(state_ - anchor);
    }
  }

 private:
  /// The weight ω = √(σ/τ) moves halfway, in logarithm, to the ratio of the distances that v and x have
  /// covered.
  void rebalance(const Vector& move) {
    const Index n = base_.formulation.splitting.dimension;
    const double primal = move.head(n).norm();
    const double dual = move.tail(move.size() - n).norm();
    const double noise = 1e-13 * state_.norm();
    if (primal > noise && dual > noise)
      weight_ *= std::clamp(std::sqrt(dual / primal / weight_), 0.01, 100.0);
  }

  StopReason run_epoch() {
    const double step = 1 / (smooth_ + weight_ * norm_);
    const auto plain =
        instantiate(*base_.method, base_.formulation.splitting,
                    {.given = {{"step", step}, {"dual-step", 0.998 * weight_ / norm_}}, .unguarded = true});
    const Guarantee guarantee = plain->guarantee();
    const Index size = state_.size();
    const auto reflect = [&, stretch = 1 / guarantee.averaged.value_or(1)](ConstVectorRef z, VectorRef out) {
      plain->step(0, z, out);
      out = z + stretch * (out - z);
    };
    const auto halpern = instantiate(
        find_method("halpern"), {size, {{"T", make_map({.apply = reflect, .claims = {.lipschitz = 1}})}}});

    Vector stepped(size);
    Vector scratch(size);
    const auto residual_at = [&](ConstVectorRef z) {
      plain->step(0, z, stepped);
      return std::sqrt(guarantee.metric.squared_norm(stepped - z, scratch));
    };
    const double first = residual_at(state_);
    const std::int64_t earlier = referee_.best().iterations;
    double last = first;
    DriverOptions options = referee_.remaining_limits();
    options.observer = [&](const Snapshot& now) {
      if (now.iterations % 16 != 0) return false;
      const double residual = residual_at(now.state.head(size));
      const bool has_stalled = residual <= 0.8 * first && residual > std::exchange(last, residual);
      return residual <= 0.2 * first || has_stalled || 2 * now.iterations >= earlier;
    };
    const Trajectory epoch = iterate(*halpern, state_, options);
    plain->step(0, epoch.state.head(size), stepped);
    referee_.count(epoch.iterations, plain->oracle_calls());
    Candidate point{.x = Vector(plain->dimension())};
    plain->decode(stepped, point);
    referee_.offer_with_drift(base_.formulation.recover(point));
    state_ = stepped;
    return epoch.reason;
  }

  Referee& referee_;
  LayerBase base_;
  double norm_ = 1;
  double smooth_ = 0;
  double weight_ = 1;
  Vector state_;
};

}  // namespace

Solver restarted_pdhg_solver() {
  return {.name = "restarted-pdhg",
          .about =
              "halpern on the reflection of pdhg or condat-vu, with scaling, restarts and an adaptive primal "
              "weight; it factors nothing",
          .applies =
              [](const Problem& problem) {
                return fits_one_of(problem, {"pdhg", "condat-vu"});
              },
          .run = [](Referee& referee) { return RestartedPdhg(referee).run(); }};
}

}  // namespace firmly::detail
