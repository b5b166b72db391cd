#pragma once

#include <firmly/problems/problem.hpp>
#include <firmly/problems/quadratic_program.hpp>

namespace firmly::detail {

/// The objective, the bounds, and the rows as a box on Ax. They refer to the program.
std::vector<FormulationMaker> program_splittings(const QuadraticProgram& program);

/// The constraints alone, as two sets of pairs (x, y): the graph y = Ax, and a box.
std::vector<FormulationMaker> two_set_splittings(const QuadraticProgram& program);

/// The rows of one matrix and then those of another.
SparseMatrix stacked_rows(const SparseMatrix& top, const SparseMatrix& bottom);

}  // namespace firmly::detail
