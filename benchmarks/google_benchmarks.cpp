#include <firmly/benchmarks/google_benchmarks.hpp>
#include <firmly/benchmarks/lineup.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/threads.hpp>

#include <benchmark/benchmark.h>

#include <algorithm>

namespace firmly::detail {
namespace {

void initialise_google_benchmark(std::vector<std::string>& flags) {
  static std::string program = "firmly";  // The library keeps the pointer.
  std::vector<char*> words{program.data()};
  for (std::string& flag : flags) {
    // Later releases of the library write seconds as 0.1s.
    if (flag.starts_with("--benchmark_min_time=") && flag.ends_with('s')) flag.pop_back();
    // The library would end the process with status 1, which stands for a finding.
    if (flag.starts_with("--benchmark_out=")) static_cast<void>(OutputFile(flag.substr(flag.find('=') + 1)));
    words.push_back(flag.data());
  }
  int count = static_cast<int>(words.size());
  benchmark::Initialize(&count, words.data(), [] {
    throw std::invalid_argument(
        "a flag of Google Benchmark has a bad value: a format is console, json or csv, and a time unit is "
        "ns, us, ms or s");
  });
  if (count > 1) {
    throw std::invalid_argument(
        "Google Benchmark does not take " + std::string(words[1]) +
        "; its flags read like --benchmark_filter=simplex or --benchmark_repetitions=5");
  }
}

/// The library calls a benchmark several times in a row, so the latest contest is kept.
class GoogleRun {
 public:
  void run(benchmark::State& state, const Contender& contender, Index n) {
    const bool is_new = current_ != std::pair(&contender, n);
    if (is_new) {
      current_ = {&contender, n};
      contest_.reset();
      if (!contender.stops_when_slow || !would_take_too_long(rows_below(contender, n), n))
        contest_ = contender.set_up(n);
    }
    if (!contest_) {
      state.SkipWithError("not timed: it would take too long at this size");
      return;
    }
    {
      const kernels::ThreadLimit alone(1);
      while (state.KeepRunningBatch(contest_->steps)) contest_->kernel();
    }
    Scoreboard& board = boards_[&contender][contest_->row.size];
    board.play(*contest_, board.rounds() == 0 ? 5 : 1, 0.005);
    state.SetItemsProcessed(state.iterations() * contest_->row.size);
    state.SetBytesProcessed(state.iterations() * contest_->row.bytes);
    state.counters["allocations"] = contest_->row.allocations.value_or(0);
    for (const Timing& row : board.rows()) {
      std::string name = "ratio_to_" + row.baseline;
      std::ranges::replace(name, ' ', '_');
      if (!only_memcpy_ || &row == &board.rows().front())
        state.counters[&row == &board.rows().front() ? "ratio_to_memcpy" : name] = row.ratios.back();
    }
  }

  /// The library's CSV needs the same counters in every row.
  void count_only_memcpy() { only_memcpy_ = true; }

  std::vector<Timing> rows() const {
    std::vector<Timing> all;
    for (const auto& [contender, sizes] : boards_) {
      for (const auto& [size, board] : sizes) std::ranges::copy(board.rows(), std::back_inserter(all));
    }
    return all;
  }

 private:
  std::vector<Timing> rows_below(const Contender& contender, Index n) {
    std::vector<Timing> below;
    for (const auto& [size, board] : boards_[&contender]) {
      if (size < n) below.push_back(board.rows().front());
    }
    return below;
  }

  std::pair<const Contender*, Index> current_{};
  std::optional<Contest> contest_;
  std::map<const Contender*, std::map<Index, Scoreboard>> boards_;
  bool only_memcpy_ = false;
};

/// A registered benchmark refers to local variables, so it must go when they do.
struct RegistrationScope {
  ~RegistrationScope() { benchmark::ClearRegisteredBenchmarks(); }
};

}  // namespace

std::vector<Timing> run_google_benchmarks(const MicroOptions& options, std::vector<std::string> flags) {
  initialise_google_benchmark(flags);
  const std::vector<Contender> lineup = lineup_of(options);
  GoogleRun google;
  for (const std::string& flag : flags) {
    if (flag.ends_with("format=csv")) google.count_only_memcpy();
  }
  const RegistrationScope scope;
  for (const Contender& contender : lineup) {
    const std::string name = contender.kernel + (contender.shape.empty() ? "" : "/" + contender.shape);
    auto* family = benchmark::RegisterBenchmark(name.c_str(), [&](benchmark::State& state) {
      if (options.stop.stop_requested()) {
        state.SkipWithError("interrupted");
      } else {
        google.run(state, contender, state.range(0));
      }
    });
    for (const Index n : contender.sizes) family->Arg(n);
  }
  benchmark::AddCustomContext("simd", std::string(kernels::simd_target()));
  require(benchmark::RunSpecifiedBenchmarks() > 0,
          "--benchmark_filter selects nothing; --benchmark_list_tests shows the names");
  std::vector<Timing> timings = google.rows();
  fit_exponents(timings);
  return timings;
}

}  // namespace firmly::detail
