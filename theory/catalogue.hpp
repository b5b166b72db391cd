#pragma once

#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/maps.hpp>
#include <firmly/theory/operator_rules.hpp>
#include <firmly/theory/operators.hpp>
#include <firmly/theory/set_rules.hpp>
#include <firmly/theory/sets.hpp>

#include <string_view>

namespace firmly {

/// Any entry by its name and parameters, as in `huber(delta=2)` or `box(lower=[0, -inf], upper=1)`.
/// Throws std::invalid_argument for an unknown name or an invalid parameter.
Subject from_catalogue(std::string_view expression);

}  // namespace firmly
