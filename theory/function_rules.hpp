#pragma once

// The calculus of functions. A rule takes any subject and offers the oracles that follow from those of its
// parts, with their claims and their accuracy carried across. It shares its parts, so one thread calls both.
// Each throws std::invalid_argument, with the rule, for an invalid parameter or an unfit part.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/function.hpp>
#include <firmly/theory/set.hpp>

#include <vector>

namespace firmly {

/// 0 on C and +∞ elsewhere. Its prox is the projection, and its conjugate the support function.
Function indicator(const Set& set);

/// σ(x) = sup ⟨x, z⟩ over z in C. It has a prox if C is convex.
Function support(const Set& set);

/// ‖x − Px‖. Its subgradients come from the prox, since near C the direction of x − Px is lost to rounding.
Function distance(const Set& set);

/// ½‖x − Px‖², which is 1-smooth if C is convex.
Function squared_distance(const Set& set);

/// a·f(x), for a > 0.
Function scaled(const Function& f, double factor);

/// f(x − c).
Function translated(const Function& f, const Coefficients& offset);

/// f(ax), for a ≠ 0.
Function dilated(const Function& f, double factor);

/// f(x) + ⟨c, x⟩ + d.
Function tilted(const Function& f, const Coefficients& slope, double constant = 0);

/// f(x) + (μ/2)‖x − c‖², for μ > 0.
Function regularised(const Function& f, double modulus, const Coefficients& centre = 0.0);

/// The least f(z) + ‖z − x‖²/2λ, for λ > 0 and a convex f with a prox. It is (1/λ)-smooth.
Function moreau_envelope(const Function& f, double smoothing);

/// f*, for a convex f. If f has no `conjugate_prox`, the prox comes from Moreau's identity.
Function conjugate(const Function& f);

/// f(Ax), without prox or conjugate. In this rule and the next three, the gradient of an f that is not smooth
/// is offered as a subgradient: rounding in Ax can change it by any amount.
Function linear_composition(const Function& f, const Matrix& matrix);

/// f(Ax) for an invertible A, with the conjugate f*(A⁻ᵀy) and without a prox.
Function invertible_composition(const Function& f, const Matrix& matrix);

/// f(Qx), for QQᵀ = νI with ν > 0. Strong convexity survives only if Q is square.
Function tight_frame(const Function& f, const Matrix& matrix);

/// f of the singular values of x, which holds a matrix row by row. The order and the signs of its
/// entries must not matter to f, which is tried at a few points.
Function spectral(const Function& f, Index rows, Index columns);

/// Σ fᵢ(xᵢ) over consecutive blocks of x. The sizes may be left out if every part has a dimension.
Function separable_sum(const std::vector<Function>& parts, const std::vector<Index>& sizes = {});

/// Σ fᵢ(x), without prox or conjugate.
Function sum(const std::vector<Function>& parts);

/// The greatest fᵢ(x), without prox or conjugate.
Function pointwise_maximum(const std::vector<Function>& parts);

/// A finite, convex, nondecreasing h: ℝ → ℝ, computed to a few ulp.
struct OuterFunction {
  std::string name = "nondecreasing-composition";
  std::function<double(double)> value{};
  std::function<double(double)> slope{};  ///< An element of ∂h, if subgradients are wanted.
  bool differentiable = false;
};

/// h(f(x)), with the subgradients h′(f(x))·∂f(x), and without prox or conjugate.
Function nondecreasing_composition(const OuterFunction& outer, const Function& f);

/// max(f(x), 0)².
Function squared_positive_part(const Function& f);

}  // namespace firmly
