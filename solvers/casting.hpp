#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/problems/problem.hpp>

namespace firmly::detail {

/// A maker of the first formulation whose parts fit the method's roles; empty if there is none.
FormulationMaker cast_for(const Method& method, const std::vector<FormulationMaker>& formulations);

}  // namespace firmly::detail
