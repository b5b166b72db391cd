#pragma once

// What the ball and the sphere share: distances from a centre, and moves along the rays from it.

#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/kernels/scaling.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

namespace firmly::detail {

/// ‖x − centre‖₂, also where its square overflows or underflows.
inline double distance_from_centre(ConstVectorRef x, const Coefficients& centre) {
  const double squared = centre.is_uniform()
                             ? kernels::squared_distance(as_span(x), centre[0])
                             : kernels::squared_distance(as_span(x), as_span(centre.values()));
  return is_safe_square(squared) ? std::sqrt(squared)
                                 : safe_norm((x.array() - centre.array(x.size())).matrix());
}

/// out = centre + factor·(x − centre).
inline void scale_about_centre(ConstVectorRef x, const Coefficients& centre, double factor, VectorRef& out) {
  if (centre.is_uniform()) {
    kernels::scale_about(as_span(x), centre[0], factor, as_output_span(out));
  } else {
    kernels::scale_about(as_span(x), as_span(centre.values()), factor, as_output_span(out));
  }
}

}  // namespace firmly::detail
