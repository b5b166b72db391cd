#pragma once

#include <functional>
#include <string>

namespace firmly::detail {

/// Seconds for one call of each.
struct PairedTimes {
  double kernel = 0;
  double baseline = 0;
};

/// Times two calls by turns, so that a change in the machine's speed reaches both alike. Each time is the
/// lower quartile of its samples, since other work can only add to a sample. Takes about `seconds`, or five
/// turns if they take longer. Runs on Google Benchmark, whose list of benchmarks it leaves empty.
PairedTimes time_by_turns(const std::string& name, const std::function<void()>& kernel,
                          const std::function<void()>& baseline, double seconds);

}  // namespace firmly::detail
