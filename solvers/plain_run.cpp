#include <firmly/solvers/plain_run.hpp>

#include <algorithm>

namespace firmly::detail {

StopReason run_plainly(const Method& method, const Formulation& formulation, const Settings& settings,
                       Referee& referee) {
  const auto encoding = instantiate(method, formulation.splitting, settings);
  const Vector origin = Vector::Zero(encoding->dimension());
  Candidate decoded{.x = origin};
  std::int64_t judged_at = 0;
  std::int64_t counted_calls = 0;
  const auto judge = [&](std::int64_t iterations, const Vector& state) {
    encoding->decode(state, decoded);
    referee.count(iterations - std::exchange(judged_at, iterations),
                  encoding->oracle_calls() - std::exchange(counted_calls, encoding->oracle_calls()));
    return referee.offer_with_drift(formulation.recover ? formulation.recover(decoded) : decoded);
  };
  const auto observer = [&](const Snapshot& now) {
    const std::int64_t interval =
        std::max<std::int64_t>(std::min<std::int64_t>(judged_at, 5), judged_at / 10);
    return now.iterations >= judged_at + interval && judge(now.iterations, now.state);
  };
  DriverOptions options = referee.remaining_limits();
  options.observer = observer;
  const Trajectory run = iterate(*encoding, origin, options);
  if (judged_at < run.iterations) judge(run.iterations, run.state);
  return run.reason;
}

}  // namespace firmly::detail
