#pragma once

#include <firmly/benchmarks/micro.hpp>

namespace firmly::detail {

/// The name under which `firmly bench` selects it.
inline constexpr std::string_view checking_benchmark = "firm-nonexpansiveness";

/// The time for one case of that law on `l1-norm` in dimension 8, through the whole runner: on one thread
/// beside the two bare calls of the prox, and on two threads beside one.
std::vector<Timing> time_checking(std::uint64_t seed);

}  // namespace firmly::detail
