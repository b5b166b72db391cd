#include <firmly/solvers/plain_run.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// The steps to take before the next judgement: most of those that the error's last rate of decay would need,
/// but at least a tenth of the run, and past the first 16 at most half of it.
std::int64_t steps_until_judgement(const std::vector<Checkpoint>& history, double tolerance) {
  if (history.size() < 2) return 1;
  const Checkpoint& last = history.back();
  const Checkpoint& before = history[history.size() - 2];
  const auto steps = static_cast<double>(last.iterations);
  const double decay = std::log(before.error / last.error) / (steps - static_cast<double>(before.iterations));
  const double needed = decay > 0 ? 0.9 * std::log(last.error / tolerance) / decay : steps / 4;
  const double most = steps < 16 ? steps : steps / 2;
  return std::llround(
      std::clamp(std::isfinite(needed) ? needed : 0, std::min(most, std::max(4.0, steps / 10)), most));
}

}  // namespace

RunReporter::RunReporter(Encoding& encoding, const Formulation& formulation, Referee& referee)
    : encoding_(encoding),
      recover_(formulation.recover),
      referee_(referee),
      point_{.x = Vector::Zero(encoding.dimension())} {}

bool RunReporter::report(std::int64_t iterations, const Vector& state) {
  encoding_.decode(state, point_);
  referee_.count(iterations - std::exchange(iterations_, iterations),
                 encoding_.oracle_calls() - std::exchange(oracle_calls_, encoding_.oracle_calls()));
  return referee_.offer_with_drift(recover_ ? recover_(point_) : point_);
}

void RunReporter::finish(const Trajectory& run) {
  if (iterations_ < run.iterations) report(run.iterations, run.state);
}

StopReason run_plainly(const Method& method, const Formulation& formulation, const Settings& settings,
                       Referee& referee) {
  const auto encoding = instantiate(method, formulation.splitting, settings);
  const Vector origin = Vector::Zero(encoding->dimension());
  RunReporter reporter(*encoding, formulation, referee);
  std::int64_t due = 1;
  const auto observer = [&](const Snapshot& now) {
    if (now.iterations < due) return false;
    if (reporter.report(now.iterations, now.state)) return true;
    due += steps_until_judgement(referee.best().history, referee.options().tolerance);
    return false;
  };
  DriverOptions options = referee.remaining_limits();
  options.observer = observer;
  const Trajectory run = iterate(*encoding, origin, options);
  reporter.finish(run);
  return run.reason;
}

}  // namespace firmly::detail
