#pragma once

// From the flags to the options of the readers, the problems and the solvers.

#include <firmly/cli/commands.hpp>
#include <firmly/solvers/solve.hpp>

namespace firmly::detail {

TableOptions table_options(const Invocation& call);

/// `name` is the class, or empty for the one that the file suggests.
ProblemOptions problem_options(const Invocation& call, const std::string& name);

/// The limits and settings that were given, in place of those of `usual`.
SolveOptions solve_options(const Invocation& call, SolveOptions usual);

/// The problem in the one file, or else the generated one of the class.
ProblemPtr the_problem(const Invocation& call, const RowShare& share = {});

/// Those of --set, --step and --relaxation.
std::map<std::string, double, std::less<>> given_settings(const CommandLine& line);

}  // namespace firmly::detail
