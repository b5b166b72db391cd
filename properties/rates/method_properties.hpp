#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// The laws of methods and the methods, as rows of `catalogue`.
std::vector<Listing> method_listings();

/// Each law of a method, on catalogue entries that are drawn to fit its roles. A run starts at x, and y, z
/// and v plant the solution.
std::vector<Property> properties_of(const Method& method);

/// The same for a user's method, whose laws follow from what it claims: one that it makes on no instance of a
/// fixed sample is skipped. An exception from its iteration violates the law. One from its set-up on that
/// sample is passed on.
std::vector<Property> own_method_properties(const Method& method);

/// Those of every method.
std::vector<Property> method_properties();

}  // namespace firmly::detail
