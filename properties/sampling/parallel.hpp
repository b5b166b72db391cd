#pragma once

#include <cstddef>
#include <functional>

namespace firmly::detail {

/// Calls task(0), …, task(count − 1), starting them in that order on `jobs` threads (0 for one on each core),
/// the calling thread among them. The first exception stops the rest and is thrown again.
void in_parallel(std::size_t count, int jobs, const std::function<void(std::size_t)>& task);

}  // namespace firmly::detail
