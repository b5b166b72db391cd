#pragma once

// The simplex and the ℓ₁ ball. The other span of a call is as long as x and does not overlap it. Nothing is
// allocated, and no result depends on alignment or on the number of threads.

#include <span>

namespace firmly::detail::kernels {

/// The nearest point of {p ≥ 0 : Σ pᵢ = total}, for total > 0. The sum is right to a few ulp of `total`,
/// however large x is. All of it is NaN if an entry is NaN or +∞.
void project_on_simplex(std::span<const double> x, double total, std::span<double> out);

/// The nearest point of {p : ‖p‖₁ ≤ radius}, likewise. A point inside is copied.
void project_on_l1_ball(std::span<const double> x, double radius, std::span<double> out);

/// The τ at which Σ (xᵢ − τ)₊ = total > 0. It means nothing if an entry is NaN.
double simplex_level(std::span<const double> x, double total, std::span<double> scratch);

/// The least τ ≥ 0 at which Σ (|xᵢ| − τ)₊ ≤ radius, likewise.
double l1_ball_level(std::span<const double> x, double radius, std::span<double> scratch);

}  // namespace firmly::detail::kernels
