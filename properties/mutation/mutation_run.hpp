#pragma once

#include <firmly/properties/suites.hpp>
#include <firmly/properties/verify.hpp>

namespace firmly::detail {

/// The first of the chosen laws that is violated; empty if there is none.
std::string first_law_broken(std::vector<Property> properties, const VerifyOptions& options);

/// The targets without a violation. In any other every mutant would die of the fault that is there already.
std::vector<Target> sound_targets(std::vector<Target> targets, const std::vector<Check>& checks);

/// Puts each fault into each target, which should itself violate no law, and runs the chosen laws until one
/// is violated. A mutant of an oracle is left out if, in 200 cases drawn for that purpose and before any law
/// runs, its answers never differ from the original's by more than their radii. An interrupt returns the
/// mutants that were decided.
std::vector<Mutation> run_mutants(const std::vector<Target>& targets, const VerifyOptions& options);

}  // namespace firmly::detail
