#pragma once

// What the rules for operators, maps and linear maps share: reading their parts, and drawing them.

#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/operator.hpp>

namespace firmly::detail {

/// A rule's parameters would take every input or step out of the range that a part declares.
class RangeExhausted : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

Subject under_name(std::string name, const Subject& subject);

/// A function as its subdifferential, a set as its normal cone, and an operator as itself.
Operator read_as_operator(const Subject& subject);

/// The oracle that gives Ax at every x, if the subject has one.
std::optional<Oracle> forward_everywhere(const Subject& subject);

/// Adds what follows from the constants that are there: L = 1/β, and β = μ/L². Drops a μ or β that is 0 or ∞.
Claims with_implied_constants(Claims claims);

/// Each throws RangeExhausted, naming the rule, unless some input and step are left, or unless the part takes
/// that step.
void require_some_range(std::string_view rule, const Accuracy& accuracy);
void require_step_of(std::string_view rule, const Subject& part, double step);

/// A monotone operator, convex function or convex set that has a resolvent.
Recipe draw_with_resolvent(Source& source, Index n, const PartSource& parts);
/// A monotone, Lipschitz operator or a smooth, convex function that has a forward oracle.
Recipe draw_with_forward(Source& source, Index n, const PartSource& parts);

/// Repeats a draw until the rule makes of it a subject with a range and an accuracy at which laws can decide.
/// Each level of nesting uses up some of both.
Ingredients draw_decidable(const std::string& rule, const std::function<Ingredients()>& draw);

}  // namespace firmly::detail
