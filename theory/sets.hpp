#pragma once

// The catalogue's sets. Each throws std::invalid_argument, with the rule, for an invalid parameter.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/set.hpp>

namespace firmly {

/// {x : lower ≤ x ≤ upper}. A bound may be infinite.
Set box(const Coefficients& lower, const Coefficients& upper);

/// {x : ‖x − centre‖₂ ≤ radius}, for radius ≥ 0.
Set l2_ball(double radius = 1, const Coefficients& centre = 0.0);

/// {x ≥ 0 : Σ xᵢ = total}, for total > 0. The projection takes linear time on average.
Set simplex(double total = 1);

/// {x : ⟨normal, x⟩ ≤ offset}, for normal ≠ 0.
Set halfspace(const Vector& normal, double offset = 0);

}  // namespace firmly
