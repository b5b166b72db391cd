#pragma once

// The parts and parameters with which an entry is timed.

#include <firmly/theory/catalogue/entry.hpp>

namespace firmly::detail {

/// The oracle that a method would spend its time in: the prox, projection or resolvent, or else the forward
/// oracle, or else whichever the subject has.
Oracle oracle_to_time(const Subject& subject);

/// The same kind of instance at every length: the entry's fallbacks, on simple parts if it is a rule, unless
/// those leave it trivial or of one size; failing that, a draw of its own. Nothing if n is too long to set
/// up.
std::optional<Recipe> instance_of(const Entry& entry, Index n, Source& source);

}  // namespace firmly::detail
