#pragma once

// Random inputs, aimed at where operators break.

#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// Mostly a few entries; sometimes a length next to a multiple of a SIMD width. At most `largest`.
Index draw_dimension(Source& source, Index largest);

/// Often round, sometimes at an end of the range.
double draw_step(Source& source, const Accuracy& range);

/// Zeros, ties, round numbers and mixed scales, often at the scale of the step, where thresholds lie.
Vector draw_vector(Source& source, Index n, double max_abs, double step);

Case draw_case(Source& source, const Domain& domain, Inputs inputs);

/// Sometimes moves the case by the subject's own resolvent: onto a boundary or kink, just off it, inside, or
/// near a minimiser. No generator that is blind to the subject finds those.
void steer(Source& source, const Probe& subject, const Domain& domain, Inputs inputs, Case& c);

}  // namespace firmly::detail
