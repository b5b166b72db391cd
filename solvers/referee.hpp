#pragma once

#include <firmly/solvers/solve.hpp>

#include <chrono>

namespace firmly::detail {

/// Judges what a solver offers by the problem's own KKT code, keeps the best point, and watches the limits. A
/// solver cannot declare success in any other way.
class Referee {
 public:
  /// Starts the clock, at the time that the set-up has taken so far.
  Referee(const Problem& problem, SolveOptions options, double seconds_spent = 0);

  const Problem& problem() const { return problem_; }
  const SolveOptions& options() const { return options_; }
  const Answer& best() const { return answer_; }
  double seconds() const;

  /// Adds to the work done. A product with the data, a prox or a solve with a factorisation is one oracle
  /// call.
  void count(std::int64_t iterations, std::int64_t oracle_calls);

  /// Each returns whether the problem is now answered.
  bool offer(Candidate point);
  bool offer(const Certificate& certificate);
  /// Offers the point, and then its change since the last one as a certificate of either kind.
  bool offer_with_drift(const Candidate& point);

  /// Why the solver must stop, if it must: an answer, a limit or an interrupt.
  std::optional<StopReason> verdict() const;

  /// For the driver: what is left of the limits.
  DriverOptions remaining_limits() const;

  /// The best point is the origin if none was offered.
  Answer finish(StopReason reason) &&;

 private:
  bool is_answered() const;

  const Problem& problem_;
  SolveOptions options_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  double seconds_spent_;
  Answer answer_;
  Candidate last_;
};

/// More than a textbook method: one with scaling, adaptive parameters, restarts, Newton steps or polishing.
struct Solver {
  std::string name;
  std::string about;
  bool (*applies)(const Problem& problem) = nullptr;
  /// Returns the referee's verdict, or `diverged` if it can make no more progress.
  StopReason (*run)(Referee& referee) = nullptr;
};

/// Every solver, in the order of `solvers.inc`.
const std::vector<Solver>& solvers();

/// Null if there is none of that name.
const Solver* find_solver(std::string_view name);

}  // namespace firmly::detail
