#pragma once

#include <firmly/benchmarks/outside_solver.hpp>

namespace firmly::detail {

struct CompareOptions {
  /// Names or patterns, and "default" for each problem's own choice. Empty: all that apply.
  std::vector<std::string> methods{};
  std::vector<OutsideCommand> solvers{};
  /// For one method on one problem. Its settings go to the plain methods.
  SolveOptions each{.time_limit = 5, .iteration_limit = 1'000'000};
  std::int64_t trials = 1;         ///< Steps that a plain method tries, round its default. The best is timed.
  std::int64_t repeats = 5;        ///< The most timings of an answer.
  double seconds_for_repeats = 1;  ///< An answer is not timed again once its runs have taken this long.
  std::function<void()> progressed{};  ///< Called as each method has had its first run.
};

/// Brings methods and outside solvers to one tolerance, each with its own set-up.
class MethodContest {
 public:
  /// Throws std::invalid_argument for an unknown method, a name that stands twice, or a bad option.
  explicit MethodContest(CompareOptions options);

  /// A row for each entrant, whatever becomes of it. Repeats take turns, so that a slow spell of the machine
  /// falls on all alike. An interrupt returns the rows so far.
  std::vector<Solution> run(const Problem& problem);

 private:
  CompareOptions options_;
  std::vector<std::unique_ptr<OutsideSolver>> solvers_;
};

}  // namespace firmly::detail
