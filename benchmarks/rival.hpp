#pragma once

#include <firmly/benchmarks/workload.hpp>

namespace firmly::detail {

/// A baseline from outside, ready to run one workload.
struct Rival {
  std::string name;
  std::function<double(std::int64_t calls)> time;  ///< Seconds for that many calls, by its own clock.
};

/// Gives nothing for a workload that it has no counterpart of.
using RivalSource = std::function<std::optional<Rival>(const Workload&)>;

}  // namespace firmly::detail
