#pragma once

#include <firmly/properties/rates/staged_method.hpp>

namespace firmly::detail {

/// For each method with a step, or else a relaxation: the iterations to a fixed accuracy across and beyond
/// its admissible range. The showcase is one on which the default converges and the setting matters. An
/// interrupt returns the finished sweeps.
std::vector<StepSweep> sweep_steps(const std::vector<StagedMethod>& all, const std::stop_token& stop = {});

}  // namespace firmly::detail
