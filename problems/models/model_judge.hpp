#pragma once

#include <firmly/problems/models/model_data.hpp>

namespace firmly::detail {

/// The optimality conditions of a linear model, on its original data.
///
/// The dual objective is that of the multipliers once they are moved into the dual's domain, so the gap
/// bounds F(x) − F* whatever the units of the columns. With a penalty that move has a closed form. Without
/// one it is a projection by conjugate gradients, and the bound is as good as their convergence.
///
/// Where the rows are split over processes, all call it together with one x, and get one judgement of the
/// whole.
class ModelJudge {
 public:
  explicit ModelJudge(const ModelData& data);

  Vector multipliers_for(ConstVectorRef x) const;
  Kkt kkt(const Candidate& point) const;

  /// Whether Aᵀv = 0 and ⟨b, v⟩ < 0, with the signs that the margins ask for, for the ray or for its
  /// projection if it is close. The proof is exact for data that differ from these by 1e-12 of each entry.
  bool is_infeasible_by(const Vector& ray) const;

 private:
  struct Interval {
    double lower, upper;
  };
  /// Multipliers v, and Aᵀv.
  struct DualPoint {
    Vector v, image;
  };

  /// How much of (Aᵀv)ⱼ may be left: 1e-12 of its own terms, which is a proof, or 1e-8 of the column's
  /// largest entry, which is only worth a projection.
  enum class Leak { rounding, iteration };

  bool is_ray_within(const Vector& v, Leak leak) const;
  Vector cleaned_ray(const Vector& v) const;

  SparseMatrix with_rows_scaled(const Vector& factors) const;
  Vector predictions(ConstVectorRef x) const;
  DualPoint with_image(Vector v) const;
  double objective(ConstVectorRef x, const Vector& y) const;
  Vector loss_gradient(const Vector& y) const;

  /// Where a multiplier keeps g* finite.
  Interval domain_of(Index row) const;
  Vector clipped(Vector v) const;
  /// The nearest point of K, the subdifferential at 0 of the penalty without its squares.
  Vector nearest_subgradient(Vector z) const;
  /// The least t with −image ∈ tK, apart from the intercept.
  double gauge(const Vector& image) const;
  bool is_penalised() const { return model_.l1 + model_.l2 + model_.group > 0; }

  Residual stationarity(ConstVectorRef x, const DualPoint& dual) const;
  Residual violation(ConstVectorRef x, const Vector& y) const;
  double dual_infeasibility(const DualPoint& dual) const;

  DualPoint into_domain(ConstVectorRef x, DualPoint dual) const;
  Vector balanced(Vector v) const;
  Vector projected(ConstVectorRef x, const DualPoint& dual) const;
  double dual_objective(ConstVectorRef x, const DualPoint& dual) const;
  Kkt judge(ConstVectorRef x, const Vector& y, const DualPoint& dual) const;

  Vector multipliers_at_kinks(ConstVectorRef x, const Vector& y) const;
  /// Which entries of v, and then of the penalty's subgradient, are within this distance of a kink.
  std::vector<bool> near_kinks(ConstVectorRef x, const Vector& y, double nearness) const;
  Vector fitted_multipliers(ConstVectorRef x, const Vector& y, const std::vector<bool>& is_free) const;

  const ModelData& data_;
  const LinearModel& model_;
  const Vector& b_;
  Vector correlation_;               ///< Aᵀb.
  Vector row_sizes_, column_sizes_;  ///< Their ∞-norms.
};

}  // namespace firmly::detail
