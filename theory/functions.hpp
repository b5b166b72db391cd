#pragma once

// The catalogue's functions. Each throws std::invalid_argument, with the rule, for an invalid parameter.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/function.hpp>

#include <Eigen/SparseCore>

namespace firmly {

using SparseMatrix = Eigen::SparseMatrix<double>;

/// f(x) = Σ wᵢ|xᵢ|, for w ≥ 0.
Function l1_norm(const Coefficients& weight = 1.0);

/// f(x) = w‖x‖₂, for w ≥ 0.
Function l2_norm(double weight = 1);

/// f(x) = (w/2)‖x‖₂², for w > 0. It is w-smooth and w-strongly convex.
Function squared_l2_norm(double weight = 1);

/// f(x) = Σ h(xᵢ), where h(s) = s²/2δ for |s| ≤ δ and |s| − δ/2 beyond, for δ > 0. It is (1/δ)-smooth.
Function huber(double delta = 1);

/// f(x) = ½‖Ax − b‖², which is σmax(A)²-smooth. The prox keeps its factorisations for the last two steps.
Function least_squares(const Matrix& matrix, const Vector& target);
Function least_squares(const SparseMatrix& matrix, const Vector& target);

/// f(x) = Σ exp(xᵢ), whose conjugate is Σ yᵢ ln yᵢ − yᵢ.
Function exponential();

}  // namespace firmly
