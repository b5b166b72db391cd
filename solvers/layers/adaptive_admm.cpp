#include <firmly/solvers/layers/layer.hpp>
#include <firmly/solvers/plain_run.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// By what to multiply the penalty so that the relative moves of u and y, which are the primal and the dual
/// residual, come level.
double imbalance_of(const Encoding& admm, const Snapshot& now) {
  const auto relative_move = [&](const Block& block) {
    return (block.of(now.state) - block.of(now.previous)).norm() / block.of(now.state).norm();
  };
  const double factor = std::sqrt(relative_move(admm.blocks()[1]) / relative_move(admm.blocks()[0]));
  return std::isnan(factor) ? 1 : std::clamp(factor, 0.02, 50.0);
}

/// A new penalty costs a factorisation, so it must differ threefold, and the waits grow so that changes die
/// out.
StopReason run_adaptive_admm(Referee& referee) {
  const LayerBase base = scaled_base(referee.problem(), {"admm"});
  Candidate point{.x = Vector::Zero(base.formulation.splitting.dimension)};
  Settings settings;
  for (;;) {
    const auto admm = instantiate(*base.method, base.formulation.splitting, settings);
    const std::int64_t patience = 10 + referee.best().iterations / 4;
    RunReporter reporter(*admm, base.formulation, referee);
    double factor = 1;
    DriverOptions options = referee.remaining_limits();
    options.observer = [&](const Snapshot& now) {
      if (now.iterations <
          reporter.reported_iterations() + std::max<std::int64_t>(10, referee.best().iterations / 10))
        return false;
      factor = now.iterations >= patience ? imbalance_of(*admm, now) : 1;
      return reporter.report(now.iterations, now.state) || factor > 3 || 3 * factor < 1;
    };
    const Trajectory epoch = iterate(*admm, point.x, options, point.multipliers);
    reporter.finish(epoch);
    if (const auto verdict = referee.verdict()) return *verdict;
    if (epoch.reason != StopReason::converged) return epoch.reason;
    point = reporter.point();
    settings.given["step"] = std::clamp(factor * admm->tunables().front().value, 1e-12, 1e12);
  }
}

}  // namespace

Solver adaptive_admm_solver() {
  return {.name = "adaptive-admm",
          .about = "admm with scaling, and a penalty that keeps the primal and the dual residual level",
          .applies = [](const Problem& problem) { return fits_one_of(problem, {"admm"}); },
          .run = run_adaptive_admm};
}

}  // namespace firmly::detail
