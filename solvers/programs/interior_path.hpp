#pragma once

#include <firmly/problems/quadratic_program.hpp>
#include <firmly/theory/linear_algebra/saddle_system.hpp>
#include <firmly/theory/splitting.hpp>

namespace firmly::detail {

struct PathStart {
  double slack = 1e-2;  ///< The least that is added to each.
  double price = 1e-2;
  double damping = 1e-9;  ///< The weight of the proximal terms in the factorisation.
};

/// The proximal method of multipliers for a well-scaled program, with one Newton step on the barrier problem
/// for each proximal step (Mehrotra's predictor and corrector). The proximal terms make every system
/// quasi-definite, whatever the ranks of Q and A. No iterate need be feasible.
class InteriorPath {
 public:
  /// The program must outlive the path, and have no crossed bounds.
  InteriorPath(const QuadraticProgram& program, Heartbeat heartbeat, const PathStart& from = {});

  /// Returns false, and stays where it is, if it finds no finite step.
  bool step();

  /// With the multipliers of the rows and then the bounds.
  Candidate point() const { return as_candidate(values_.head(n_), multipliers_); }
  /// The nearest point at which the constraints that now seem active hold exactly, and the others have no
  /// multiplier. It is the solution if that guess is right.
  Candidate polished();

  /// A start that lies well beyond all that this path has reached.
  PathStart bolder_start() const;

  /// The greatest of the relative residuals and the relative complementarity.
  double error() const;
  /// How many steps have passed since a residual or the complementarity last improved much.
  int idle_steps() const { return idle_steps_; }
  /// Products and solves since this was last called.
  std::int64_t take_operations();

 private:
  using Array = Eigen::ArrayXd;

  /// A finite bound of an inequality: sign·value + slack = limit, with slack ≥ 0 and a price ≥ 0.
  struct Side {
    Index constraint = 0;
    double sign = 1;
    double limit = 0;
  };

  struct Direction {
    Vector unknowns;  ///< The changes of x, and then of the multipliers of the rows.
    Array slacks, prices;
    double primal_step = 0;  ///< The longest that keeps the slacks positive.
    double dual_step = 0;
    double inaccuracy = 0;  ///< Of the linear solve, over what is allowed.
  };

  bool is_equality(Index i) const { return lower_[i] == upper_[i]; }
  Candidate as_candidate(ConstVectorRef x, const Vector& multipliers) const;
  void start(const PathStart& from);
  void centre_start(const Vector& pull, const PathStart& from);
  void measure();
  void note_progress();
  Index factor(const Vector& shifts);
  Vector barrier_shifts();
  /// Newton's direction for changing each product of a slack and its price by this much.
  Direction direction(const Array& change, int refinements);
  Direction corrected_direction();
  void advance(const Direction& direction);

  const QuadraticProgram& program_;
  Index n_, m_;
  SaddleSystem system_;
  double damping_;
  std::vector<Side> sides_;
  // The constraints are the bounds and then the rows, as the unknowns of the system are.
  Vector lower_, upper_;
  Vector values_;       ///< x and Ax.
  Vector multipliers_;  ///< For an inequality, the signed sum of the prices of its sides.
  Vector weights_;      ///< Σ price/slack over the sides.
  Array slacks_, prices_;
  /// The factors by which they last changed. Near the end, that of an active slack tends to 0 and that of its
  /// price to 1, whatever the units.
  Array slack_trends_, price_trends_;

  Vector residuals_;  ///< Of stationarity, and then of the rows that are equalities.
  Array side_residuals_;
  double primal_residual_ = 0, dual_residual_ = 0, complementarity_ = 0;
  double primal_size_ = 1, dual_size_ = 1, objective_size_ = 1;
  Eigen::Array3d records_ = Eigen::Array3d::Constant(HUGE_VAL);
  int idle_steps_ = 0;
  std::int64_t products_ = 0, reported_operations_ = 0;
};

}  // namespace firmly::detail
