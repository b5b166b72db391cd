#pragma once

#include <firmly/benchmarks/judgement.hpp>

namespace firmly::detail {

struct CompareOptions {
  std::vector<std::string> methods{};  ///< Names or patterns; empty for all.
  double tolerance = 1e-6;
  double time_limit = 5;  ///< For one method on one problem, in seconds.
  std::int64_t iteration_limit = 1'000'000;
  int repeats = 5;  ///< A solve is repeated up to this often within a tenth of a second; the median is kept.
  std::function<void(const Solution&)> finished{};  ///< Told of each row as it comes.
  std::stop_token stop{};
};

/// Runs each method on each problem to one tolerance, with its default steps and its own set-up. A method
/// that fails keeps its row; if it throws, the status is "failed: " and the reason. An interrupt returns the
/// rows so far. Throws std::invalid_argument, before any run, for an unknown method or a bad option.
std::vector<Solution> compare_methods(const std::vector<ProblemPtr>& problems,
                                      const CompareOptions& options = {});

}  // namespace firmly::detail
