#pragma once

#include <firmly/reports/document.hpp>

namespace firmly::detail {

/// Every entry, law, method and problem class, explained from its registry.
std::vector<Listing> all_listings();

}  // namespace firmly::detail
