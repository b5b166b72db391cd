#pragma once

#include <firmly/reports/document.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stop_token>
#include <string>
#include <vector>

namespace firmly::detail {

struct MicroOptions {
  std::string pattern{};  ///< Selects entries and methods by name, with * and ?. Empty: all.
  std::uint64_t seed = 0;
  std::stop_token stop{};  ///< On request, the rows that are finished are returned.
  std::function<void(std::size_t done, std::size_t total)> progress{};
};

/// What a pattern is matched against: every catalogue entry and every method.
std::vector<std::string> microbenchmark_names();

/// Times the prox, projection or resolvent of each catalogue entry that needs no parameter and takes any
/// length, beside memcpy on the same vectors, and then a step of each method. Counts the allocations of both.
/// Prints nothing. One thread may call it at a time.
/// Throws std::invalid_argument if the pattern selects no such entry and no method.
std::vector<Timing> run_microbenchmarks(const MicroOptions& options);

}  // namespace firmly::detail
