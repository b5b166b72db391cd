#pragma once

#include <firmly/problems/quadratic_program.hpp>
#include <firmly/theory/splitting.hpp>

#include <cstdint>

namespace firmly::detail {

struct PlantedProgram {
  QuadraticProgram program;
  Candidate solution;
};

/// A program with n variables and half as many rows, built round a solution. It has equalities, inequalities
/// and ranges, and a singular Q if any. Its matrices are banded, so that factors grow only as n does.
PlantedProgram random_program(Index n, bool is_quadratic, std::uint64_t seed);

}  // namespace firmly::detail
