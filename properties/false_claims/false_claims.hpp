#pragma once

#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// For each false claim, a property with the subject NAME that is expected to be violated, and then one with
/// the subject NAME/corrected that should hold.
std::vector<Property> false_claim_properties();

std::vector<Listing> false_claim_listings();

}  // namespace firmly::detail
