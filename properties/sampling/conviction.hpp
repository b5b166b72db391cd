#pragma once

#include <firmly/properties/sampling/examiner.hpp>
#include <firmly/properties/sampling/run_options.hpp>
#include <firmly/properties/sampling/time_sharing.hpp>

namespace firmly::detail {

/// A trial that violates a property, with what it showed.
struct Offence {
  Trial trial;
  Evidence evidence;
};

/// Shrinks the offence if asked, and finds the accuracy that would excuse it and others like it. At the
/// cutoff it settles for the simplest so far, and names no accuracy.
Violation convict(const Property& property, Offence offence, const RunOptions& options, bool simplify,
                  const Cutoff& cutoff = Cutoff());

}  // namespace firmly::detail
