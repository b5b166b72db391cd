#pragma once

#include <firmly/theory/vector.hpp>

namespace firmly::detail {

/// Weights w ≥ 0 with Σw = 1 that maximise ⟨gains, w⟩ − ½‖columns·w‖², by an active set. The columns may be
/// dependent, since columns·w is unique all the same.
Vector maximise_on_simplex(const Matrix& columns, const Vector& gains);

}  // namespace firmly::detail
