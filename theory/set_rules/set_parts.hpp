#pragma once

// What the operations on sets ask of their parts.

#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/set.hpp>

namespace firmly::detail {

/// Stands for the length where an error bound needs one and the set takes any.
inline constexpr Index nominal_set_length = 512;

/// The parts of a rule, which must all be sets.
std::vector<Set> set_parts(const Arguments& given, std::size_t least, std::size_t most);

/// Whether every one of the sets has the oracle.
bool all_sets_have(const std::vector<Set>& sets, Oracle oracle);

/// Convex if all are, and a cone if all are.
Claims shared_set_claims(const std::vector<Set>& sets);

/// The greatest relative error, the sum of the floors, and the inputs and steps that all allow.
Accuracy shared_set_accuracy(const std::vector<Set>& sets);

/// ‖x − Px‖.
double distance_by_projection(const Set& set, ConstVectorRef x, Vector& scratch);

/// Draws a part for a rule that calls it in a loop: a plain entry, convex, and no iteration itself.
Recipe draw_cheap_part(Source& source, Kind kind, Index n, OracleSet needed);

}  // namespace firmly::detail
