#pragma once

#include <firmly/properties/sampling/run_options.hpp>
#include <firmly/properties/suites.hpp>

namespace firmly::detail {

/// For each target whose graph can be sampled: the best constants that its chords allow, found by sampling
/// and then by the search that the laws use, and its scaled relative graph. A family is represented by one
/// instance in a few dimensions.
std::vector<Profile> measure_profiles(const std::vector<Target>& targets, const RunOptions& options);

}  // namespace firmly::detail
