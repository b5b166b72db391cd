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
/// The conjugate's oracles take a dense SVD of A when they are first called.
Function least_squares(const Matrix& matrix, const Vector& target);
Function least_squares(const SparseMatrix& matrix, const Vector& target);

/// f(x) = Σ exp(xᵢ), whose conjugate is Σ yᵢ ln yᵢ − yᵢ.
Function exponential();

/// f(x) = 0.
Function zero_function();

/// f(x) = ⟨c, x⟩.
Function linear_function(const Coefficients& slope = 1.0);

/// f(x) = w·max |xᵢ|, for w ≥ 0.
Function linf_norm(double weight = 1);

/// f(x) = w‖x‖ₚ, for 1 ≤ p ≤ ∞ and w ≥ 0.
Function lp_norm(double power = 2, double weight = 1);

/// f(x) = Σ wᵢ|xᵢ| + (μ/2)‖x‖₂², for w = `l1` ≥ 0 and μ = `l2` > 0. It is μ-strongly convex.
Function elastic_net(const Coefficients& l1 = 1.0, double l2 = 1);

/// f(x) = Σ wₖ‖xₖ‖₂, over groups xₖ of neighbouring coordinates, for w ≥ 0. With one size for all groups, x
/// has any length and the last group may be shorter. A vector of weights needs a vector of sizes.
Function group_l2_norm(const Coefficients& size = 2.0, const Coefficients& weight = 1.0);

/// f(x) = Σ wₖ|x|₍ₖ₎, where |x|₍ₖ₎ is the kth largest size, for w₁ ≥ w₂ ≥ … ≥ 0.
Function sorted_l1_norm(const Coefficients& weight = 1.0);

/// f(x) = ½⟨x, Qx⟩ + ⟨c, x⟩, for a symmetric Q ⪰ 0. Eigenvalues within rounding of zero count as zero.
Function quadratic(const Matrix& matrix, const Coefficients& slope = 0.0);

/// f(x) = Σ max(1 − bᵢxᵢ, 0), for labels bᵢ = ±1.
Function hinge(const Coefficients& label = 1.0);

/// f(x) = Σ max(1 − bᵢxᵢ, 0)², for labels bᵢ = ±1. It is 2-smooth.
Function squared_hinge(const Coefficients& label = 1.0);

/// f(x) = Σ ln(1 + exp(−bᵢxᵢ)), for labels bᵢ = ±1. It is ¼-smooth.
Function logistic(const Coefficients& label = 1.0);

/// f(x) = Σ max(τxᵢ, (τ − 1)xᵢ), for 0 ≤ τ ≤ 1.
Function pinball(double quantile = 0.5);

/// f(x) = ln Σ exp(xᵢ). It is ½-smooth.
Function log_sum_exp();

/// f(x) = max xᵢ.
Function maximum();

/// f(x) = Σ xᵢ ln xᵢ on x ≥ 0.
Function negative_entropy();

/// f(x) = Σ xᵢ ln(xᵢ/rᵢ) − xᵢ + rᵢ on x ≥ 0, for r > 0.
Function relative_entropy(const Coefficients& reference = 1.0);

/// f(x) = Σ bᵢ ln(bᵢ/xᵢ) − bᵢ + xᵢ on x ≥ 0, for b ≥ 0. It has a gradient if b > 0, and else a subgradient.
Function poisson(const Coefficients& count = 1.0);

/// f(x) = −Σ wᵢ ln xᵢ on x > 0, for w > 0.
Function negative_log(const Coefficients& weight = 1.0);

/// f(x) = −Σ ln(1 + aᵢxᵢ) on x ≥ 0, for a > 0.
Function negative_log1p(const Coefficients& gain = 1.0);

/// f(x) = −Σ √xᵢ on x ≥ 0.
Function negative_sqrt();

/// f(x) = Σ 1/xᵢ on x > 0.
Function reciprocal();

/// f(x) = w Σ |xᵢ₊₁ − xᵢ|, for w ≥ 0. The prox takes linear time on every input.
Function total_variation_1d(double weight = 1);

/// f(X) = w Σ σᵢ(X), for w ≥ 0. The vector holds the matrix row after row.
Function nuclear_norm(Index rows, Index columns, double weight = 1);

/// f(X) = −ln det X on symmetric X ≻ 0. The vector holds the whole matrix, row after row.
Function negative_log_det(Index order);

// These three are not convex. The prox is a global minimiser at every step; there is no subgradient.

/// f(x) = Σ λᵢ over the nonzero xᵢ, for λ ≥ 0.
Function l0_penalty(const Coefficients& weight = 1.0);

/// f(x) = Σ h(xᵢ), where h(s) = λ|s| − s²/2γ up to |s| = γλ and is constant beyond, for λ ≥ 0 and γ > 0.
Function mcp(const Coefficients& weight = 1.0, double reach = 3);

/// f(x) = Σ h(xᵢ), where h(s) = λ|s| − (|s| − λ)₊²/2(a − 1) up to |s| = aλ and is constant beyond, for λ ≥ 0
/// and a > 1.
Function scad(const Coefficients& weight = 1.0, double reach = 3.7);

}  // namespace firmly
