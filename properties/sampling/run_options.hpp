#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>

namespace firmly {

struct RunOptions {
  std::uint64_t seed = 1;
  /// For each law. By default some hundreds: more for the most telling laws, fewer in a high dimension.
  std::optional<std::int64_t> cases{};
  /// Threads for catalogue entries; 0 for one on each core. A given subject stays on the calling thread.
  int jobs = 0;
  std::stop_token stop{};
  /// Called from any thread, but from one at a time.
  std::function<void(std::size_t done, std::size_t total)> progress{};
  /// Seconds for checking laws, which then take turns. It is a limit: to use it up, ask for more `cases` than
  /// fit. Stored cases always run. A law that got too few cases is `inconclusive`.
  std::optional<double> time_budget{};
};

/// A seed that differs from run to run. It is below 2³², so it is easy to copy and exact in any JSON reader.
std::uint64_t fresh_seed();

}  // namespace firmly
