#pragma once

#include <firmly/reports/document.hpp>
#include <firmly/theory/description.hpp>

namespace firmly::detail {

/// Outlines the part of the upper half plane in which the claims confine the scaled relative graph: of the
/// forward oracle if there is one, and otherwise of the resolvent at this step. An unbounded region is cut
/// off at `far`. Leaves the outline empty if the claims allow everything, or nothing.
void outline_allowed_region(const Description& subject, double step, double far, Profile& profile);

}  // namespace firmly::detail
