#pragma once

#include <firmly/problems/problem.hpp>

namespace firmly::detail {

/// max Σ ln(1 + aᵢxᵢ) subject to x ≥ 0 and Σx ≤ P. The one multiplier is the reciprocal of the water level.
struct Channels {
  Vector gains;
  double budget = 1;
};

/// Throws std::invalid_argument unless the gains and the budget are positive and finite.
ProblemPtr water_filling(std::string_view source, Channels channels);

/// Null for a problem of another class.
const Channels* channels_of(const Problem& problem);

}  // namespace firmly::detail
