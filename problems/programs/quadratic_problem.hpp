#pragma once

#include <firmly/problems/problem.hpp>
#include <firmly/problems/quadratic_program.hpp>

namespace firmly::detail {

/// `kind` is the class: "lp", "qp", or "feasibility", which drops the objective. A point's multipliers are
/// those of the rows, or of the rows and then the bounds. Throws std::invalid_argument for lengths that do
/// not agree, data that are not numbers, a quadratic term in an "lp", or a Q that is clearly not convex.
ProblemPtr quadratic_problem(std::string_view kind, QuadraticProgram program);

}  // namespace firmly::detail
