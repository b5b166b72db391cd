#pragma once

#include <firmly/properties/laws/bounded.hpp>
#include <firmly/properties/problems/planted_problem.hpp>

namespace firmly::detail {

/// How a problem is asked about a point. A test puts a faulty one in place of `Problem::kkt`.
using KktReader = std::function<Kkt(const Problem& problem, const Candidate& point)>;

/// What a class says of a point, as of a minimisation, with radii for its rounding and that of the planting.
struct BoundedKkt {
  Kkt raw;
  Real objective;
  Real dual_objective;
  Real lower_bound;  ///< The dual objective, less what the dual residual may have added to it.
  Real primal_residual, dual_residual;
};

/// A subgradient v of g at y.
struct SlopeAt {
  Vector y, v;
};

/// A planted problem as the laws see it: by its class's own judgement, and by the catalogue's f and g. Every
/// radius is the accuracy of a closed form, times the size of what is summed.
class ProblemView {
 public:
  ProblemView(PlantedProblem planted, KktReader reader);

  const PlantedProblem& planted() const { return planted_; }

  BoundedKkt judged(const Vector& x, const Vector& v) const { return judged(*planted_.problem, x, v); }
  BoundedKkt judged(const Problem& problem, const Vector& x, const Vector& v) const;

  /// The point of dom f nearest to x* + share·(seed − x*).
  Vector toward(const Vector& seed, double share) const;
  /// The point of the graph of ∂g with y + v = Ax* + v* + share·seed.
  SlopeAt graph_point(const Vector& seed, double share) const;

  /// For x in dom f: f(x) + g(Ax), in which a constraint on Ax counts as met.
  Real objective(const Vector& x) const;
  Real optimum() const { return optimum_; }
  /// L(x, v) − objective(x), where L(x, v) = f(x) + ⟨v, Ax⟩ − g*(v) and g*(v) = ⟨v, y⟩ − g(y).
  Real lagrangian_excess(const Vector& x, const SlopeAt& at) const;
  /// Ax − y, for the nearest y that g allows.
  Point trespass(const Vector& x) const;
  /// ‖∇f(x) + Aᵀv‖∞, or ‖x − prox(f)(x − Aᵀv)‖∞ if f is not smooth.
  Real stationarity(const Vector& x, const Vector& v) const;

  Point image(const Vector& x) const;
  /// Bounds on the terms of the constraints, and on those of stationarity.
  double image_size(const Vector& x) const;
  double pull_size(const Vector& x, const Vector& v) const;

 private:
  double multiplier_size(const Vector& x, const Vector& v) const;
  Real bounded_value(double value, const Vector& x, const Vector& v) const;

  PlantedProblem planted_;
  KktReader reader_;
  double matrix_norm_;
  Real optimum_;
};

}  // namespace firmly::detail
