#pragma once

#include <firmly/theory/vector.hpp>

namespace firmly::detail {

/// The nearest point of {p ≥ 0 : Σ pᵢ = total}, for total > 0. The sum is right to a few ulp of `total`,
/// however large x is. Allocates nothing; `out` must not overlap x.
void project_on_simplex(ConstVectorRef x, double total, VectorRef out);

}  // namespace firmly::detail
