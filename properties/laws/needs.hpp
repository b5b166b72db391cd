#pragma once

#include <firmly/properties/laws/law.hpp>

namespace firmly::detail::need {

Requirement oracle(Oracle oracle);

/// The oracle, and not as a mere consequence of the identity that the law tests.
Requirement independent(Oracle oracle);

/// A claim by its name in the protocol.
Requirement claim(std::string_view name);

/// The prox, the projection or the resolvent, as the kind has it.
Requirement resolvent();

/// The value of a function.
Requirement value();

/// The gradient, or `apply`.
Requirement forward();

/// The claim `convex` or `monotone`, as the kind has it.
Requirement monotone();

Requirement both(Requirement first, Requirement second);
Requirement either(Requirement first, Requirement second);

/// Some way to find points of the graph.
Requirement graph();

/// The requirement, or in its place this oracle of the conjugate or the inverse.
Requirement or_dual(Requirement own, Oracle dual);

}  // namespace firmly::detail::need
