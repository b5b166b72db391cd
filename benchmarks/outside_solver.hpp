#pragma once

#include <firmly/benchmarks/judgement.hpp>
#include <firmly/properties/subjects/child_process.hpp>
#include <firmly/reports/json_tree.hpp>

namespace firmly::detail {

struct OutsideCommand {
  std::string name;
  std::string command;  ///< For the shell.
};

/// Someone else's solver, served by the protocol of docs/comparing.md. The program starts once, and again
/// after a failure. Nothing that it says of its answer is believed but the time and the iterations.
class OutsideSolver {
 public:
  OutsideSolver(OutsideCommand command, SolveOptions options)
      : command_(std::move(command)), options_(std::move(options)) {}

  /// A solver's own tolerance means something else, so it is tightened until the answer passes or time is up.
  /// The row has the time of that run alone. A crash, a hang or garbage is a row with its reason.
  Solution answer(const Problem& problem);

  /// The last run of `answer` once more.
  Solution repeat(const Problem& problem);

 private:
  JsonTree exchange(const std::string& request, double seconds);
  /// Returns why the solver does not take the problem, if it does not.
  std::optional<std::string> hand_over(const Problem& problem);
  Solution solve_once(const Problem& problem);
  Solution tighten(const Problem& problem);
  Solution guarded(const Problem& problem, const std::function<Solution()>& work);

  OutsideCommand command_;
  SolveOptions options_;
  std::optional<ChildProcess> child_;
  std::string form_;           ///< The one in which it takes problems.
  std::string start_failure_;  ///< A program that cannot describe itself is not waited for again.
  Recovery recover_;
  double own_tolerance_ = 0;
};

}  // namespace firmly::detail
