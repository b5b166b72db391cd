#pragma once

#include <firmly/problems/problem.hpp>

#include <span>

namespace firmly::detail {

/// The same problem in another form, with the way back to the splitting's variables; nothing if it has no
/// such form. Anything costly, such as a factorisation, waits for the first call.
using Lifting = std::optional<Formulation> (*)(const Splitting& splitting);

/// The splitting itself first, and then the nearer forms before the farther.
std::span<const Lifting> liftings();

}  // namespace firmly::detail
