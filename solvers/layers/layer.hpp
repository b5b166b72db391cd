#pragma once

// What the solvers share that are layers over a plain method.

#include <firmly/solvers/casting.hpp>
#include <firmly/solvers/referee.hpp>

namespace firmly::detail {

struct LayerBase {
  const Method* method = nullptr;
  Formulation formulation{};
};

bool fits_one_of(const Problem& problem, std::initializer_list<const char*> method_names);

/// The first of these methods that fits the problem, after equilibration if it is a quadratic program.
/// Throws std::invalid_argument if none does.
LayerBase scaled_base(const Problem& problem, std::initializer_list<const char*> method_names);

}  // namespace firmly::detail
