#pragma once

// The two things that a trace takes for granted.

#include <firmly/properties/worst_case/tracer.hpp>

namespace firmly::detail {

/// Runs the code on numbers, and compares each question with the one that its trace predicts. Throws
/// NotTraceable at a difference.
void require_linear(const Experiment& experiment, Index limit);

/// How the code leaves a solution that it is started at, or nothing if it stays. Only code that stays may
/// have the solution pinned at 0.
std::string departure_from_solution(const Experiment& experiment, Index limit);

/// For code that does not encode solutions: finds the start from which all its questions are about the
/// solution, and puts it in the tracer's scene.
void find_rest(const Experiment& experiment, Tracer& tracer);

/// Symbols have some room beyond the limit, for vectors that turn out not to be needed.
inline Index room_for(Index limit) { return limit + 48; }

}  // namespace firmly::detail
