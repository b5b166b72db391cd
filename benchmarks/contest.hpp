#pragma once

// One kernel on one input, with the baselines that it is timed beside.

#include <firmly/algorithms/method.hpp>
#include <firmly/benchmarks/micro_timer.hpp>
#include <firmly/benchmarks/rival.hpp>
#include <firmly/reports/document.hpp>

namespace firmly::detail {

struct Contest {
  struct Baseline {
    std::string name;
    BatchTimer time;  ///< A call of it stands for `steps` calls, as one of the kernel does.
  };

  Timing row;                    ///< What its rows have in common.
  std::function<void()> kernel;  ///< Owns all that the baselines refer to.
  int steps = 1;                 ///< Of a method, in one call of `kernel`.
  std::vector<Baseline> baselines;
  bool may_use_threads = false;
};

Contest contest_of(Workload workload, const std::vector<RivalSource>& rivals);
Contest contest_of(const Method& method, Index n, std::uint64_t seed);

/// The times of one contest over its rounds, between which it may be set up afresh.
class Scoreboard {
 public:
  /// Takes rounds of about `seconds` each, on one thread but for the row that shows what threads gain.
  void play(const Contest& contest, int rounds, double seconds);

  int rounds() const { return rows_.empty() ? 0 : static_cast<int>(rows_.front().ratios.size()); }

  /// A row for each baseline, memcpy first, with the medians over the rounds.
  const std::vector<Timing>& rows() const { return rows_; }

 private:
  void record(std::size_t row, double seconds, double ratio);

  std::vector<Timing> rows_;
  std::vector<std::vector<double>> seconds_;
};

}  // namespace firmly::detail
