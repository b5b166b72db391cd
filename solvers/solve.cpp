#include <firmly/solvers/solve.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>

namespace firmly::detail {
namespace {

Formulation formulation_for(const Method& method, const Problem& problem) {
  for (const Formulation& formulation : problem.formulations()) {
    if (!mismatch(method, formulation.splitting)) return formulation;
  }
  throw std::invalid_argument(
      fmt::format("{} fits no splitting of {}; it needs {}", method.name, problem.name(), method.hypotheses));
}

}  // namespace

void validate(const SolveOptions& options) {
  if (!options.method.empty()) find_method(options.method);
  require(options.tolerance > 0 && std::isfinite(options.tolerance),
          "the tolerance must be finite and positive; got {}", options.tolerance);
  require(options.time_limit > 0, "the time limit must be positive; got {}", options.time_limit);
  require(options.iteration_limit > 0, "the iteration limit must be positive; got {}",
          options.iteration_limit);
}

Answer solve(const Problem& problem, const SolveOptions& options) {
  validate(options);
  const auto elapsed = [began = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  };
  const Method& method = find_method(options.method.empty() ? problem.default_method() : options.method);
  const Formulation formulation = formulation_for(method, problem);
  const auto encoding = instantiate(method, formulation.splitting, options.settings);

  Answer answer{.method = method.name};
  const Vector origin = Vector::Zero(encoding->dimension());
  Candidate decoded{.x = origin};
  const auto judge = [&](std::int64_t iterations) {
    Candidate point = formulation.recover(decoded);
    const Kkt kkt = problem.kkt(point);
    if (answer.history.empty() || kkt.error() < answer.kkt.error()) {
      answer.point = std::move(point);
      answer.kkt = kkt;
    }
    answer.history.push_back({iterations, elapsed(), kkt.error()});
    return kkt.error() <= options.tolerance;
  };
  const auto observer = [&](const Snapshot& now) {
    const std::int64_t last = answer.history.back().iterations;
    if (now.iterations < last + std::max<std::int64_t>(std::min<std::int64_t>(last, 5), last / 10))
      return false;
    encoding->decode(now.state, decoded);
    return judge(now.iterations);
  };

  if (!judge(0)) {
    const Trajectory run = iterate(*encoding, origin,
                                   {.iterations = options.iteration_limit,
                                    .seconds = options.time_limit - elapsed(),
                                    .observer = observer,
                                    .stop = options.stop});
    if (answer.history.back().iterations < run.iterations) {
      encoding->decode(run.state, decoded);
      judge(run.iterations);
    }
    answer.reason = run.reason;
    answer.iterations = run.iterations;
  }
  if (answer.kkt.error() <= options.tolerance) answer.reason = StopReason::converged;
  if (answer.point.multipliers.size() == 0)
    answer.point.multipliers = problem.multipliers_for(answer.point.x);
  answer.oracle_calls = encoding->oracle_calls();
  answer.seconds = elapsed();
  return answer;
}

}  // namespace firmly::detail
