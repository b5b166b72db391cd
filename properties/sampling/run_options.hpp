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
};

}  // namespace firmly
