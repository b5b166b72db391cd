#pragma once

// A linear model whose rows are split among agents, and perhaps over processes.

#include <firmly/solvers/casting.hpp>

namespace firmly::detail {

/// Whether the method keeps a copy of x for each term, so that processes may each hold some of the terms.
bool works_by_consensus(std::string_view method);

/// The losses of this process's agents in the method's first role, and on the first process the penalty. The
/// settings get the reduction, and the default step that suits every process. Absent unless the problem has
/// several agents and the method works by consensus.
std::optional<Casting> cast_among_agents(const Problem& problem, const Method& method, Settings& settings);

}  // namespace firmly::detail
