#include <firmly/algorithms/driver.hpp>
#include <firmly/properties/rates/sweep.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

struct SweepGoal {
  double accuracy = 0;
  std::int64_t iterations = 0;
};

/// Evenly to half as much again as a finite limit, with one value just inside it; otherwise two decades to
/// either side of the default.
std::vector<double> values_to_sweep(const Tunable& tunable) {
  constexpr int count = 18;
  const bool is_bounded = std::isfinite(tunable.limit);
  std::vector<double> values{tunable.usual, is_bounded ? 0.98 * tunable.limit : tunable.usual / 100};
  for (int i = 1; i <= count; ++i) {
    const double share = static_cast<double>(i) / count;
    const double value =
        is_bounded ? tunable.limit * (1.5 * share) : tunable.usual * std::pow(100.0, 2 * share - 1);
    if (std::abs(value - tunable.usual) > 1e-9 * value) values.push_back(value);
  }
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

/// The distance of the decoded answer is the measure, since that of the state changes with the step.
Trajectory run_to_accuracy(Encoding& encoding, const StagedMethod& staged, double accuracy,
                           std::int64_t iterations, const std::stop_token& stop) {
  const Vector& solution = staged.planted.optimum.x;
  const double near = accuracy * (staged.start - solution).norm();
  Candidate decoded{.x = staged.start};
  const auto has_arrived = [&](const Snapshot& now) {
    encoding.decode(now.state, decoded);
    return (decoded.x - solution).norm() <= near;
  };
  Trajectory run =
      iterate(encoding, staged.start, {.iterations = iterations, .observer = has_arrived, .stop = stop});
  // Just beyond a limit, growth is too slow for the driver to see in time.
  if ((decoded.x - solution).norm() > 1e3 * (staged.start - solution).norm())
    run.reason = StopReason::diverged;
  return run;
}

void add_sweep_point(StepSweep& sweep, const StagedMethod& staged, double value, const SweepGoal& goal,
                     const std::stop_token& stop) {
  Settings settings = staged.settings;
  settings.given[sweep.setting] = value;
  settings.unguarded = true;
  std::string outcome = "failed";
  std::int64_t iterations = 0;
  try {
    const auto encoding = instantiate(*staged.method, staged.planted.splitting, settings);
    // The range of another setting may shrink as this one grows.
    const bool is_admissible = std::ranges::all_of(
        encoding->tunables(), [](const Tunable& each) { return each.admits(each.value); });
    if (!is_admissible && value > sweep.usual && value < sweep.limit) sweep.limit = sweep.values.back();
    const Trajectory run = run_to_accuracy(*encoding, staged, goal.accuracy, goal.iterations, stop);
    outcome = to_string(run.reason);
    iterations = run.iterations;
  } catch (const std::exception&) {
    if (value < sweep.limit) throw;  // Only beyond the guarantee may a method or an oracle give up.
  }
  sweep.values.push_back(value);
  sweep.iterations.push_back(static_cast<double>(iterations));
  sweep.outcomes.push_back(std::move(outcome));
}

std::optional<StepSweep> sweep_on(const StagedMethod& staged, const SweepGoal& goal,
                                  const std::stop_token& stop) {
  constexpr std::int64_t fewest_iterations = 5;
  const auto encoding = instantiate(*staged.method, staged.planted.splitting, staged.settings);
  const std::vector<Tunable>& tunables = encoding->tunables();
  auto swept = std::ranges::find(tunables, "step", &Tunable::name);
  if (swept == tunables.end()) swept = std::ranges::find(tunables, "relaxation", &Tunable::name);
  if (swept == tunables.end()) return std::nullopt;
  const Trajectory trial = run_to_accuracy(*encoding, staged, goal.accuracy, goal.iterations / 2, stop);
  if (trial.reason != StopReason::converged || trial.iterations < fewest_iterations) return std::nullopt;

  StepSweep sweep{.method = staged.method->name,
                  .problem = staged.showcase->name,
                  .setting = swept->name,
                  .accuracy = goal.accuracy,
                  .usual = swept->usual,
                  .limit = swept->limit};
  for (const double value : values_to_sweep(*swept)) add_sweep_point(sweep, staged, value, goal, stop);
  // A projection has no use for its step.
  if (std::ranges::min(sweep.iterations) == std::ranges::max(sweep.iterations)) return std::nullopt;
  return sweep;
}

/// A slow method gets a coarser accuracy, and then more iterations.
std::optional<StepSweep> first_sweep(const std::vector<const StagedMethod*>& candidates,
                                     const std::stop_token& stop) {
  for (const SweepGoal goal : {SweepGoal{1e-6, 1000}, SweepGoal{1e-2, 1000}, SweepGoal{1e-2, 5000}}) {
    for (const StagedMethod* staged : candidates) {
      if (auto sweep = sweep_on(*staged, goal, stop)) return sweep;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<StepSweep> sweep_steps(const std::vector<StagedMethod>& all, const std::stop_token& stop) {
  constexpr Index largest_cheap = 64;
  std::vector<StepSweep> sweeps;
  for (const Method& method : methods()) {
    std::vector<const StagedMethod*> candidates;
    for (const StagedMethod& staged : all) {
      if (staged.method == &method) candidates.push_back(&staged);
    }
    // Small instances are special cases, and large ones are slow.
    std::ranges::stable_sort(candidates, {}, [](const StagedMethod* staged) {
      const Index size = staged->start.size();
      return size <= largest_cheap ? -size : size;
    });
    std::optional<StepSweep> sweep = first_sweep(candidates, stop);
    if (stop.stop_requested()) break;
    if (sweep) sweeps.push_back(std::move(*sweep));
  }
  return sweeps;
}

}  // namespace firmly::detail
