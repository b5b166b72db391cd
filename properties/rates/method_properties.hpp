#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// The laws of methods and the methods, as rows of `catalogue`.
std::vector<Listing> method_listings();

/// Each law of a method, on catalogue entries that are drawn to fit its roles. A run starts at x, and y, z
/// and v plant the solution.
std::vector<Property> properties_of(const Method& method);

/// Those of every method.
std::vector<Property> method_properties();

}  // namespace firmly::detail
