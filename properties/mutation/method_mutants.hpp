#pragma once

// The slips that are made in writing a method down, put into any method.

#include <firmly/algorithms/method.hpp>
#include <firmly/properties/verify.hpp>

namespace firmly::detail {

struct MethodMutant {
  std::string name;  ///< As in "v: stale".
  Method method;     ///< It steps with the fault, and promises what the sound method does.
};

/// For each block of the state an update with the wrong sign and a stale value; for each operator or linear
/// map that is applied explicitly the wrong sign; a part left out; a dropped reflection; no move at all; and
/// each setting half as far again as its limit.
std::vector<MethodMutant> mutants_of(const Method& method);

/// Runs the chosen laws on each mutant of the methods that match a pattern, or of all. A mutant is left out
/// if on 40 drawn instances neither its answers nor its states, in the method's metric, ever differ.
std::vector<Mutation> run_method_mutants(const std::vector<std::string>& patterns,
                                         const VerifyOptions& options);

}  // namespace firmly::detail
