#pragma once

// Problems whose solution is known by construction, so that no bound is judged by a long run of a method.

#include <firmly/algorithms/method.hpp>
#include <firmly/problems/formats/libsvm.hpp>

namespace firmly::detail {

/// The operator A(· − shift) + tilt, or the function f(· − shift) + ⟨tilt, · − shift⟩, with the same
/// constants. A set that is tilted becomes its indicator first. The accuracy allows for both vectors being
/// off by `error`. Throws std::invalid_argument if they would carry the subject's inputs out of its range.
Subject shifted_and_tilted(const Subject& subject, const Vector& shift, const Vector& tilt, double error = 0);

struct Planted {
  Splitting splitting;
  Optimum optimum;
  double error = 0;  ///< Of the target.
};

/// Moves the parts so that a known x* is a zero of their sum, or a fixed point of the one map among them.
/// The last part B stays, and gives x* = J(B)z with z − x* ∈ Bx*. Each other part A is shifted so that J(A)w
/// falls on x*, and the first is tilted so that the elements cancel. A part without a resolvent is read at z
/// or w.
Planted plant(Splitting splitting, const Vector& z, const Vector& w);

/// What a planted solution is made from: two points, and one of the length of Ax.
struct Seeds {
  Vector z, w, v;
};

/// Plants a solution of whatever the method seeks, with multipliers taken from v, and sets the goal and the
/// target. The inequalities among linear constraints are the splitting's own.
Planted plant_for(const Method& method, Splitting splitting, const Seeds& seeds);

struct PlantedLasso {
  Dataset data;
  double lambda = 1;
  Vector x;            ///< The solution.
  Vector subgradient;  ///< Aᵀ(b − Ax), which lies in λ∂‖x‖₁.
};

/// A lasso whose solution is z soft-thresholded by λ. Its data are the given rows, whose residuals at the
/// solution are `misfit`, and one more row that balances the gradient.
PlantedLasso plant_lasso(const Matrix& rows, const Vector& misfit, const Vector& z, double lambda);

}  // namespace firmly::detail
