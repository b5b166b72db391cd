#pragma once

#include <firmly/theory/vector.hpp>

namespace firmly::detail {

/// A projection that is much shorter than its input carries the rounding of that input, which a membership
/// test at its own scale rejects. Projecting it again removes that, and leads no farther from the true
/// answer. Returns false if the point is still rejected. It is then nothing but rounding, and the member
/// nearest to the origin should take its place.
template <class Contains, class ProjectInPlace>
bool settle(VectorRef point, const Contains& contains, const ProjectInPlace& project_again) {
  for (int pass = 0; pass < 3; ++pass) {
    if (contains(point) || !point.allFinite()) return true;
    project_again(point);
  }
  return contains(point);
}

}  // namespace firmly::detail
