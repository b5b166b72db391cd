#pragma once

#include <firmly/problems/problem.hpp>
#include <firmly/theory/functions.hpp>

namespace firmly::detail {

/// min over x of maxᵢ (Ax)ᵢ, where the column player mixes by x and pays the row player, whose mixture is the
/// multipliers. Throws std::invalid_argument for payoffs that are empty or not finite.
ProblemPtr matrix_game(std::string_view source, SparseMatrix payoffs);

}  // namespace firmly::detail
