#pragma once

#include <firmly/algorithms/driver.hpp>
#include <firmly/properties/rates/metered_method.hpp>
#include <firmly/properties/rates/planting.hpp>

namespace firmly::detail {

/// Both sides of a bound after some steps.
struct BoundReading {
  std::int64_t iterations = 0;
  Real observed;
  Real allowed;
};

/// A run on a planted problem as a law sees it, after k ≥ 1 steps. Lengths are squared, and in the method's
/// metric.
///
/// An inequality between two states needs to allow only for the error of one step. A nonexpansive map passes
/// errors on without growth, so against the start zₖ is within k such errors of the exact run.
class RunView {
 public:
  enum class When { start, before, now };

  RunView(MeteredMethod& method, const Planted& planted);

  /// Takes in the next step. False once its error is unbounded.
  bool follow(const Snapshot& snapshot);

  const Guarantee& guarantee() const { return method_.guarantee(); }
  std::int64_t steps() const { return steps_; }
  double k() const { return static_cast<double>(steps_); }
  /// Of any one step so far.
  double error() const { return error_; }
  /// Whether the last two steps were lost in their errors.
  bool has_settled() const { return still_steps_ >= 2; }

  /// θ/(1 − θ), and its inverse, which is 0 at θ = 1.
  Real odds() const;
  Real inverse_odds() const;

  /// Each of these two allows for this many times the error of a step.
  Real step(double errors);
  Real distance(When when, double errors);
  Real answer_error();
  Real function_gap(When when);
  /// Without the sets, to which the method's own projections keep it.
  Real gap_of_functions(When when);
  /// ‖xₖ − Tx‖², for the answer x of that time.
  Real miss_of_map(When when);
  Real energy(When when, double errors) const;
  Real progress() const;
  /// A bound on the subgradients so far.
  Real longest_slope() const;
  /// The sum, over the steps so far, of what an error may have added to a squared distance.
  double drift() const { return drift_; }

  /// For a law to carry a sum, a least value or the last one from step to step.
  std::optional<Real> memory;

 private:
  const Vector& state(When when) const;
  const Vector& answer(When when);
  Real objective(const Vector& x, bool with_sets) const;
  const Lyapunov& lyapunov() const;
  Real form(double value, double length, double errors) const;

  MeteredMethod& method_;
  const Planted& planted_;
  Vector fixed_point_, start_, before_, now_;
  Candidate decoded_;
  std::int64_t steps_ = 0;
  int still_steps_ = 0;
  double error_ = 0;
  double drift_ = 0;
};

}  // namespace firmly::detail
