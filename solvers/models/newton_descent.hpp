#pragma once

#include <firmly/problems/models/model_data.hpp>
#include <firmly/solvers/models/penalised_step.hpp>
#include <firmly/solvers/referee.hpp>

namespace firmly::detail {

/// A loss with a gradient. One with kinks is the greatest ⟨v, y − b⟩ over a box of multipliers v, and is
/// smoothed by taking ‖v − centre‖²/2σ from that: the augmented Lagrangian.
struct SmoothedLoss {
  const ModelData& data;
  Vector centre{};
  double stiffness = 1;  ///< σ.

  Vector gradient(const Vector& y) const;
  /// The diagonal of the Hessian, at the point that has this gradient.
  Vector curvature(const Vector& gradient) const;
};

/// Proximal Newton steps on loss(Ax) + penalty(x) from x = 0, each on a working set: the blocks that are not
/// zero, and those that most want to leave it.
class NewtonDescent {
 public:
  /// The loss may change between steps.
  NewtonDescent(const SmoothedLoss& loss, Referee& referee);

  const Vector& x() const { return x_; }
  Vector multipliers() const { return loss_.gradient(y_); }

  /// From now on the ℓ₁ or group norm has this weight, and not the model's own.
  void set_weight(double weight) { weight_ = weight; }

  /// Returns the fall of the objective that the slope predicted for a whole step. A careful step solves its
  /// systems from the columns themselves, which resolves directions that their Gram matrix rounds away.
  double step(bool is_careful = false);

 private:
  /// The block that begins with this unknown.
  PenaltyBlock block_at(Index first) const;
  void choose_working_set(const Vector& slope);
  /// Null while the work done without one is less than it would cost.
  const Matrix* affordable_gram(const Vector& weights);
  double step_length(const Vector& image, double linear, double quadratic, double descent) const;

  const SmoothedLoss& loss_;
  const ModelData& data_;
  Referee& referee_;
  double weight_;
  Vector x_, y_;
  Vector squares_;  ///< Of the lengths of the columns.
  std::vector<Index> columns_, gram_columns_;
  std::vector<PenaltyBlock> blocks_;
  Matrix gram_;
  Vector gram_weights_;
  double entries_ = 0;  ///< In the working set.
  double credit_ = 0;   ///< The work of the last step that had no Gram matrix, in entries visited.
};

}  // namespace firmly::detail
