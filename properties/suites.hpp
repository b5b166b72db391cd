#pragma once

// Laws put to subjects: the properties that `verify` runs.

#include <firmly/properties/laws/law.hpp>
#include <firmly/properties/sampling/property.hpp>
#include <firmly/theory/catalogue/entry.hpp>

namespace firmly::detail {

/// The descriptions of a fixed sample of an entry's instances, since oracles and claims may depend on the
/// parameters.
std::vector<Description> survey(const Entry& entry);

/// One property for each law that concerns the subject's kind.
std::vector<Property> properties_of(const Subject& subject);

/// The same for a catalogue entry, over its random parameters.
std::vector<Property> properties_of(const Entry& entry);

}  // namespace firmly::detail
