#include <firmly/benchmarks/micro_timer.hpp>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <vector>

namespace firmly::detail {
namespace {

/// Times one side of a pair, in batches that are long beside the clock and short beside a time slice.
class BatchSampler {
 public:
  explicit BatchSampler(const std::function<void()>& call) : call_(call), batch_seconds_(time_batch()) {
    constexpr double shortest_batch = 50e-6;
    constexpr double outlasts_caches = 2e-3;
    if (batch_seconds_ > outlasts_caches) return;
    warm_up_ = true;
    while ((batch_seconds_ = std::min(time_batch(), time_batch())) < shortest_batch) calls_ *= 2;
  }

  double seconds_per_sample() const { return batch_seconds_ + (warm_up_ ? batch_seconds_ / calls() : 0); }

  double sample() {
    if (warm_up_) call_();  // The other side has left the caches as it likes them.
    return samples_.emplace_back(time_batch() / calls());
  }

  double lower_quartile() {
    std::ranges::sort(samples_);
    return samples_.at((samples_.size() - 1) / 4);
  }

 private:
  double calls() const { return static_cast<double>(calls_); }

  double time_batch() const {
    const auto start = std::chrono::steady_clock::now();
    for (std::int64_t i = 0; i < calls_; ++i) {
      call_();
      benchmark::ClobberMemory();
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  const std::function<void()>& call_;
  std::int64_t calls_ = 1;
  bool warm_up_ = false;
  double batch_seconds_;
  std::vector<double> samples_;
};

/// Keeps the counters of a run, and prints nothing.
class PairReporter final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context&) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type == Run::RT_Iteration) times = {run.counters.at("kernel"), run.counters.at("baseline")};
    }
  }

  PairedTimes times;
};

/// A registered benchmark refers to local variables, so it must go when they do.
struct RegistrationScope {
  ~RegistrationScope() { benchmark::ClearRegisteredBenchmarks(); }
};

}  // namespace

PairedTimes time_by_turns(const std::string& name, const std::function<void()>& kernel,
                          const std::function<void()>& baseline, double seconds) {
  BatchSampler of_baseline(baseline);
  BatchSampler of_kernel(kernel);
  const double turns = seconds / (of_kernel.seconds_per_sample() + of_baseline.seconds_per_sample());
  const auto take_turns = [&](benchmark::State& state) {
    while (state.KeepRunning()) {
      of_baseline.sample();
      state.SetIterationTime(of_kernel.sample());
    }
    state.counters["kernel"] = of_kernel.lower_quartile();
    state.counters["baseline"] = of_baseline.lower_quartile();
  };

  const RegistrationScope scope;
  benchmark::RegisterBenchmark(name.c_str(), take_turns)
      ->Iterations(static_cast<benchmark::IterationCount>(std::max(turns, 5.0)))
      ->Repetitions(1)
      ->UseManualTime();
  PairReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter, "all");
  return reporter.times;
}

}  // namespace firmly::detail
