#pragma once

#include <firmly/benchmarks/own_kernel.hpp>
#include <firmly/benchmarks/rival.hpp>
#include <firmly/reports/document.hpp>

#include <stop_token>

namespace firmly::detail {

struct MicroOptions {
  std::vector<std::string> patterns{};  ///< Names, with * and ?. Empty: `own` if there are any, or else all.
  std::vector<std::int64_t> sizes{};    ///< Empty: from 8 to 1e7, or until a call would take 0.1 s.
  std::vector<std::string> shapes{};    ///< Empty: all that matter to a kernel.
  bool brief = false;                   ///< A few kernels on their usual shape, in a few seconds.
  std::vector<SubjectFactory> own{};
  std::vector<RivalSource> rivals{};
  std::uint64_t seed = 0;
  std::stop_token stop{};  ///< On request, the rows that are finished are returned.
  std::function<void(std::size_t done, std::size_t total)> progress{};
};

/// What a pattern is matched against: every catalogue entry, every method and the user's kernels.
std::vector<std::string> microbenchmark_names(const MicroOptions& options);

/// A row for each kernel, shape, size and baseline, in that order and with memcpy first. Prints nothing.
/// Throws std::invalid_argument if a pattern selects nothing.
std::vector<Timing> run_microbenchmarks(const MicroOptions& options);

/// Times the kernels, shapes and sizes of these rows again, on new vectors and at greater length.
std::vector<Timing> time_afresh(const std::vector<Timing>& rows, const MicroOptions& options);

}  // namespace firmly::detail
