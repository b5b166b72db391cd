#include <firmly/algorithms/driver.hpp>
#include <firmly/theory/require.hpp>

#include <array>
#include <bit>
#include <chrono>
#include <cmath>

namespace firmly::detail {
namespace {

/// Keeps the steps whose numbers are the last two powers of two.
class StepHistory {
 public:
  explicit StepHistory(Index size) : older_(Vector::Zero(size)), newer_(Vector::Zero(size)) {}

  void note(std::int64_t number, const Vector& from, const Vector& to) {
    if (!std::has_single_bit(static_cast<std::uint64_t>(number))) return;
    older_.swap(newer_);
    newer_ = to - from;
  }

  /// One from the second quarter of the run.
  const Vector& halfway() const { return older_; }

 private:
  Vector older_, newer_;
};

bool is_drifting(const Encoding& method, const Trajectory& run, const Vector& earlier_step) {
  if (run.reason != StopReason::iteration_limit && run.reason != StopReason::time_limit) return false;
  std::array shared{(run.last_step - earlier_step).squaredNorm(), run.last_step.squaredNorm()};
  method.reduce(shared);
  return shared[0] < 1e-12 * shared[1];
}

Candidate checked_guess(const Encoding& method, ConstVectorRef x, const Vector& multipliers) {
  require(x.size() == method.dimension(), "the start needs {} entries; got {}", method.dimension(), x.size());
  if (multipliers.size() == 0) return {.x = x, .multipliers = Vector::Zero(method.rows())};
  require(multipliers.size() == method.rows(), "the start needs {} multipliers; got {}", method.rows(),
          multipliers.size());
  return {.x = x, .multipliers = multipliers};
}

}  // namespace

std::string_view to_string(StopReason reason) {
  static constexpr std::array<std::string_view, 5> names{"converged", "iteration-limit", "time-limit",
                                                         "diverged", "interrupted"};
  return names.at(static_cast<std::size_t>(reason));
}

Trajectory iterate(Encoding& method, ConstVectorRef x, const DriverOptions& options,
                   const Vector& multipliers) {
  constexpr double greatest_growth = 1e12;
  const auto began = std::chrono::steady_clock::now();
  const std::int64_t earlier_calls = method.oracle_calls();
  const Metric metric = options.in_metric ? method.guarantee().metric : Metric();
  const Index size = method.state_size();
  Trajectory run{.state = Vector(size), .last_step = Vector::Zero(size)};
  Vector previous(size);
  Vector scratch(metric.apply ? size : 0);
  StepHistory earlier(size);
  method.start(checked_guess(method, x, multipliers), run.state);

  const auto take_step = [&](std::int64_t k) {
    if (!metric.apply) return method.measured_step(k, previous, run.state);
    method.step(k, previous, run.state);
    run.last_step = run.state - previous;
    return metric.squared_norm(run.last_step, scratch);
  };

  double longest_sane_step = 0;
  const auto advance = [&]() -> std::optional<StopReason> {
    previous.swap(run.state);
    const double own_share = take_step(run.iterations++);
    earlier.note(run.iterations, previous, run.state);
    run.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();

    std::array shared{own_share, run.iterations == 1 ? previous.squaredNorm() : 0.0,
                      options.stop.stop_requested() ? 1.0 : 0.0, run.seconds >= options.seconds ? 1.0 : 0.0};
    method.reduce_after_step(run.state, shared);
    const auto [squared_step, squared_start, interrupts, timeouts] = shared;
    const double displacement = std::sqrt(squared_step);
    if (run.iterations == 1) longest_sane_step = greatest_growth * (displacement + std::sqrt(squared_start));

    const bool accepted = options.observer &&
                          options.observer({run.iterations, previous, run.state, displacement, run.seconds});
    if (!std::isfinite(displacement) || displacement > longest_sane_step) return StopReason::diverged;
    if (accepted || displacement <= options.displacement.value_or(-1)) return StopReason::converged;
    if (interrupts > 0) return StopReason::interrupted;
    if (timeouts > 0) return StopReason::time_limit;
    return std::nullopt;
  };

  std::optional<StopReason> reason;
  while (!reason && run.iterations < options.iterations) reason = advance();
  run.reason = reason.value_or(StopReason::iteration_limit);
  if (run.iterations > 0) run.last_step = run.state - previous;
  if (is_drifting(method, run, earlier.halfway())) run.limiting_displacement = run.last_step;
  run.oracle_calls = method.oracle_calls() - earlier_calls;
  return run;
}

}  // namespace firmly::detail
