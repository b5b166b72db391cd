#pragma once

#include <firmly/benchmarks/micro.hpp>

namespace firmly::detail {

/// Runs the same kernels under Google Benchmark with its own flags, such as --benchmark_filter=simplex, and
/// lets it print. A benchmark is called KERNEL/SHAPE/SIZE, or METHOD/SIZE, and has a counter for each ratio.
/// Returns the rows of those that ran. Throws std::invalid_argument for a bad flag or an empty selection.
std::vector<Timing> run_google_benchmarks(const MicroOptions& options, std::vector<std::string> flags);

}  // namespace firmly::detail
