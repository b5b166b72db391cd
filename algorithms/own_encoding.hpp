#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/algorithms/own_method.hpp>

namespace firmly::detail {

/// A user's method as a row like those of the registry, with every law that its claims might bring. If
/// `inspected`, a step that yields NaN from sound numbers, or leaves an entry unwritten, throws
/// std::runtime_error. Throws std::invalid_argument for parts that make no problem which firmly can plant.
Method to_method(const OwnMethod& own, bool inspected);

}  // namespace firmly::detail
