#pragma once

#include <firmly/solvers/referee.hpp>

namespace firmly::detail {

/// Runs a method from zero on a formulation that fits it. The point is judged at growing intervals, so that
/// judging costs little.
StopReason run_plainly(const Method& method, const Formulation& formulation, const Settings& settings,
                       Referee& referee);

}  // namespace firmly::detail
