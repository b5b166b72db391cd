#pragma once

// Random parts and parameters for the rules. Errors multiply as rules nest, so factors stay near 1.

#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/function.hpp>

namespace firmly::detail {

/// A part with all these oracles that passes the filter, and whose accuracy and ranges leave room for one
/// more rule.
Recipe draw_rule_part(const PartSource& parts, Kind kind, Index n, const std::vector<Oracle>& oracles,
                      const PartSource::Filter& suits = {});

/// A function with a value and a prox.
Recipe draw_proximable(const PartSource& parts, Index n, const PartSource::Filter& suits = {});

inline bool claims_convexity(const Subject& subject) { return subject.claims().convex; }

/// Whether a function is finite at a few points on all sides of the origin.
bool is_finite_all_round(const Subject& f, Index n);

/// Between ¼ and 4.
double draw_moderate_factor(Source& source);

/// Orthonormal rows, at most as many as columns. Often they only pick coordinates.
Matrix draw_orthonormal_rows(Source& source, Index rows, Index columns);

/// The parts of a rule that takes any number of functions.
std::vector<Function> function_parts(const Arguments& given);

}  // namespace firmly::detail
