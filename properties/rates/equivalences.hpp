#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// `method-equivalence`, if the method is another in disguise. From each of its iterates both take a step,
/// and must arrive at the same state. Duals come from closed forms that share no code with the method.
std::optional<Property> equivalence_property(const Method& method);

}  // namespace firmly::detail
