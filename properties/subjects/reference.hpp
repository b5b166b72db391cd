#pragma once

// The one check that shows a mistake which is consistent with itself.

#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// Throws std::invalid_argument unless the dimensions agree and some oracle of the subject has a counterpart.
void require_comparable(const Description& subject, const Description& reference);

/// `matches-reference`, on two subjects: this one, and then the reference. Kinds may differ: a set stands for
/// its indicator, and a function for its subdifferential.
Property reference_property(const Description& subject, const Description& reference);

Listing reference_listing();

}  // namespace firmly::detail
