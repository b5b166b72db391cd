#pragma once

#include <firmly/properties/sampling/run_options.hpp>

#include <mutex>
#include <vector>

namespace firmly::detail {

/// Calls task(0), …, task(count − 1), starting them in that order on `jobs` threads (0 for one on each core),
/// the calling thread among them. The first exception stops the rest and is thrown again.
void in_parallel(std::size_t count, int jobs, const std::function<void(std::size_t)>& task);

/// What task(0), …, task(count − 1) return, in that order, with progress. A task that returns nothing, or
/// that an interrupt may have cut short, is left out.
template <class Result>
std::vector<Result> collect_in_parallel(std::size_t count, const RunOptions& options,
                                        const std::function<std::optional<Result>(std::size_t)>& task) {
  std::vector<std::optional<Result>> slots(count);
  std::mutex progress_mutex;
  std::size_t done = 0;
  in_parallel(count, options.jobs, [&](std::size_t i) {
    if (options.stop.stop_requested()) return;
    auto result = task(i);
    if (!options.stop.stop_requested()) slots[i] = std::move(result);
    const std::scoped_lock lock(progress_mutex);
    if (options.progress) options.progress(++done, count);
  });
  std::vector<Result> results;
  for (auto& slot : slots) {
    if (slot) results.push_back(std::move(*slot));
  }
  return results;
}

}  // namespace firmly::detail
