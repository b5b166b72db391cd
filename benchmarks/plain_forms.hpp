#pragma once

#include <firmly/theory/catalogue/recipe.hpp>

#include <functional>

namespace firmly::detail {

/// A prox at step 1, or a projection. `out` is not `x`.
using PlainForm = std::function<void(ConstVectorRef x, VectorRef out)>;

/// The Eigen expression that one would write for an entry. Empty if it has none, or has a vector for a
/// parameter.
PlainForm eigen_form(const Recipe& recipe);

/// Condat's algorithm on vectors of length n. Empty unless the entry is the simplex or the l1 ball.
PlainForm condat_form(const Recipe& recipe, Index n);

}  // namespace firmly::detail
