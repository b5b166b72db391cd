#include <firmly/solvers/referee.hpp>

#include <algorithm>

namespace firmly::detail {

#define FIRMLY_SOLVER(name) Solver name##_solver();
#include <firmly/solvers/solvers.inc>
#undef FIRMLY_SOLVER

const std::vector<Solver>& solvers() {
  static const std::vector<Solver> all{
#define FIRMLY_SOLVER(name) name##_solver(),
#include <firmly/solvers/solvers.inc>
#undef FIRMLY_SOLVER
  };
  return all;
}

const Solver* find_solver(std::string_view name) {
  const auto found = std::ranges::find(solvers(), name, &Solver::name);
  return found == solvers().end() ? nullptr : &*found;
}

Referee::Referee(const Problem& problem, SolveOptions options, double seconds_spent)
    : problem_(problem),
      options_(std::move(options)),
      seconds_spent_(seconds_spent),
      answer_{.method = options_.method} {}

double Referee::seconds() const {
  return seconds_spent_ + std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

void Referee::count(std::int64_t iterations, std::int64_t oracle_calls) {
  answer_.iterations += iterations;
  answer_.oracle_calls += oracle_calls;
}

bool Referee::is_answered() const {
  return answer_.certificate || (!answer_.history.empty() && answer_.kkt.error() <= options_.tolerance);
}

bool Referee::offer(Candidate point) {
  const Kkt kkt = problem_.kkt(point);
  if (answer_.history.empty() || kkt.error() < answer_.kkt.error()) {
    answer_.point = std::move(point);
    answer_.kkt = kkt;
  }
  answer_.history.push_back({answer_.iterations, seconds(), kkt.error(), answer_.oracle_calls});
  return is_answered();
}

bool Referee::offer(const Certificate& certificate) {
  if (!is_answered() && problem_.is_refuted_by(certificate, options_.tolerance))
    answer_.certificate = certificate;
  return is_answered();
}

bool Referee::offer_with_drift(const Candidate& point) {
  if (offer(point)) return true;
  const Candidate last = std::exchange(last_, point);
  if (last.x.size() == 0) return false;
  if (point.multipliers.size() > 0 && point.multipliers.size() == last.multipliers.size())
    offer(Certificate{.of = Certificate::Of::infeasibility, .ray = point.multipliers - last.multipliers});
  return offer(Certificate{.of = Certificate::Of::unboundedness, .ray = point.x - last.x, .point = point.x});
}

std::optional<StopReason> Referee::verdict() const {
  if (is_answered()) return StopReason::converged;
  if (options_.stop.stop_requested()) return StopReason::interrupted;
  if (answer_.iterations >= options_.iteration_limit) return StopReason::iteration_limit;
  if (seconds() >= options_.time_limit) return StopReason::time_limit;
  return std::nullopt;
}

DriverOptions Referee::remaining_limits() const {
  return {.iterations = options_.iteration_limit - answer_.iterations,
          .seconds = options_.time_limit - seconds(),
          .stop = options_.stop};
}

Answer Referee::finish(StopReason reason) && {
  if (answer_.history.empty()) offer(Candidate{.x = Vector::Zero(problem_.dimension())});
  if (answer_.point.multipliers.size() == 0)
    answer_.point.multipliers = problem_.multipliers_for(answer_.point.x);
  const StopReason unanswered = reason == StopReason::converged ? StopReason::diverged : reason;
  answer_.reason = is_answered() ? StopReason::converged : unanswered;
  answer_.seconds = seconds();
  return std::move(answer_);
}

}  // namespace firmly::detail
