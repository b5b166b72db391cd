#pragma once

#include <firmly/properties/sampling/examiner.hpp>
#include <firmly/properties/sampling/run_options.hpp>

namespace firmly::detail {

/// A trial that violates a property, with what it showed.
struct Offence {
  Trial trial;
  Evidence evidence;
};

/// Shrinks the offence if asked, and finds the accuracy that would excuse it and others like it.
Violation convict(const Property& property, Offence offence, const RunOptions& options, bool simplify);

}  // namespace firmly::detail
