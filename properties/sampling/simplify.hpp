#pragma once

// What "simpler" means, and the edits that lead there.

#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// 0 for zero, and growing with the digits needed, the distance from 1 in decades, and a minus sign.
double complexity(double number);

/// Adds up the size of the expressions, the dimension, and the complexity of every number.
double complexity(const Trial& trial, Inputs inputs);

/// Numbers of lower complexity that could stand in for this one, the simplest first.
std::vector<double> simpler_numbers(double number);

using Edit = std::function<void(Trial&)>;

/// Edits that may simplify the trial, the boldest first. Some make it invalid, or no simpler.
std::vector<Edit> simplifying_edits(const Trial& trial, Inputs inputs, bool may_resize);

}  // namespace firmly::detail
