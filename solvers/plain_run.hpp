#pragma once

#include <firmly/solvers/referee.hpp>

namespace firmly::detail {

/// Brings the states of one run before the referee, with the work done since the last.
class RunReporter {
 public:
  RunReporter(Encoding& encoding, const Formulation& formulation, Referee& referee);

  /// Returns whether the problem is now answered.
  bool report(std::int64_t iterations, const Vector& state);
  /// Reports the last state, unless that has been done.
  void finish(const Trajectory& run);

  std::int64_t reported_iterations() const { return iterations_; }
  /// The last answer, in the variables of the splitting.
  const Candidate& point() const { return point_; }

 private:
  Encoding& encoding_;
  const Recovery& recover_;
  Referee& referee_;
  Candidate point_;
  std::int64_t iterations_ = 0;
  std::int64_t oracle_calls_ = 0;
};

/// Runs a method from zero on a formulation that fits it. The point is judged at growing intervals, so that
/// judging costs little.
StopReason run_plainly(const Method& method, const Formulation& formulation, const Settings& settings,
                       Referee& referee);

}  // namespace firmly::detail
