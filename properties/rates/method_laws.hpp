#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// A law of methods or problems.
struct MethodLaw {
  std::string name;
  std::string statement;
  std::string needs;
  std::string quantity{};  ///< What a plot of it shows.
};

const std::vector<MethodLaw>& method_laws();

/// Throws std::invalid_argument, with the nearest name, if there is no such law.
const MethodLaw& find_method_law(std::string_view name);

/// These laws, the methods and the problem classes, as rows of `catalogue`.
std::vector<Listing> method_listings();

/// One bound of a method, at every step of runs on catalogue entries that are drawn to fit its roles. The run
/// starts at x; y and z plant the solution; a setting with a limit is (1 − weight) times that, any other
/// `step`.
Property bound_property(const Method& method, std::string_view law);

/// Every bound of every method, and `kkt-residual` of every problem class.
std::vector<Property> method_properties();

}  // namespace firmly::detail
