#pragma once

#include <firmly/properties/problems/problem_view.hpp>
#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// Follows the name of a class in its subject, where a catalogue entry has the same name.
inline constexpr std::string_view problem_suffix = "/problem";

/// The laws of problems, the classes and the solvers, as rows of `catalogue`.
std::vector<Listing> problem_listings();

/// Each law of each class. The instance is a matrix, y and v plant the solution and its multipliers, the step
/// is the weight of a penalty, and x is another point.
std::vector<Property> problem_properties(const KktReader& reader = &Problem::kkt);

}  // namespace firmly::detail
