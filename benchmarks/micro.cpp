#include <firmly/benchmarks/lineup.hpp>
#include <firmly/benchmarks/micro.hpp>

#include <algorithm>
#include <cmath>
#include <ctime>

namespace firmly::detail {
namespace {

struct TimedSize {
  const Contender* contender;
  Index n;
  Scoreboard board{};
  double spent = 0;  ///< Seconds of processor time, so that a busy machine gives no fewer rounds.
  bool finished = false;
};

struct BenchPace {
  int rounds;
  double seconds_for_a_round;
};

/// Sets a contest up and takes a round. One that cannot afford to be set up again takes three at once.
void take_a_round(TimedSize& timed, const BenchPace& pace) {
  constexpr int least_rounds = 3;
  const double allowance = 3 * pace.rounds * pace.seconds_for_a_round;
  const std::clock_t start = std::clock();
  const std::optional<Contest> contest = timed.contender->set_up(timed.n);
  const auto spent = [&] { return timed.spent + static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC; };
  if (contest) {
    const bool dear = timed.board.rounds() == 0 && spent() > allowance / 4;
    timed.board.play(*contest, dear ? least_rounds : 1, pace.seconds_for_a_round);
    timed.finished = dear;
  }
  timed.spent = spent();
  const int rounds = timed.board.rounds();
  timed.finished = timed.finished || !contest || rounds >= pace.rounds ||
                   (rounds >= least_rounds && timed.spent > allowance);
}

/// The first round of each size, as far as the time of a call allows.
void climb_sizes(const Contender& contender, const BenchPace& pace, const MicroOptions& options,
                 const std::function<void()>& advance, std::vector<TimedSize>& all) {
  std::vector<Timing> so_far;
  for (const Index n : contender.sizes) {
    if (options.stop.stop_requested()) return;
    if (!contender.stops_when_slow || !would_take_too_long(so_far, n)) {
      TimedSize timed{&contender, n};
      take_a_round(timed, pace);
      // A kernel of fixed dimension takes the same length whatever is asked.
      if (timed.board.rounds() > 0 &&
          (so_far.empty() || timed.board.rows().front().size > so_far.back().size)) {
        so_far.push_back(timed.board.rows().front());
        all.push_back(std::move(timed));
      }
    }
    advance();
  }
}

/// The rounds of one row are spread over the run, so that their spread shows how the machine drifts.
std::vector<Timing> time_lineup(const std::vector<Contender>& lineup, const MicroOptions& options, int rounds,
                                double seconds) {
  std::size_t sizes = 0;
  for (const Contender& contender : lineup) sizes += contender.sizes.size();
  const BenchPace pace{rounds, std::clamp(seconds / static_cast<double>(sizes) / rounds, 0.002, 0.02)};
  const std::size_t total = sizes + static_cast<std::size_t>(rounds - 1);
  std::size_t done = 0;
  const auto advance = [&] {
    ++done;
    if (options.progress) options.progress(done, total);
  };

  std::vector<TimedSize> all;
  for (const Contender& contender : lineup) climb_sizes(contender, pace, options, advance, all);
  for (int round = 1; round < rounds && !options.stop.stop_requested(); ++round) {
    for (TimedSize& timed : all) {
      if (!timed.finished && !options.stop.stop_requested()) take_a_round(timed, pace);
    }
    advance();
  }
  std::vector<Timing> timings;
  for (const TimedSize& timed : all) std::ranges::copy(timed.board.rows(), std::back_inserter(timings));
  return timings;
}

}  // namespace

std::vector<Timing> run_microbenchmarks(const MicroOptions& options) {
  std::vector<Timing> timings =
      time_lineup(lineup_of(options), options, options.brief ? 3 : 10, options.brief ? 0.8 : 3);
  fit_exponents(timings);
  return timings;
}

std::vector<Timing> time_afresh(const std::vector<Timing>& rows, const MicroOptions& options) {
  std::vector<Contender> lineup = lineup_of(options);
  for (Contender& contender : lineup) {
    // A row holds the length that the kernel took, which is the nearest to the one that was asked for.
    std::vector<Index> wanted;
    for (const Timing& row : rows) {
      if (row.kernel != contender.kernel || row.shape != contender.shape) continue;
      wanted.push_back(std::ranges::min(contender.sizes, {}, [&](Index n) {
        return std::abs(std::log(static_cast<double>(n) / static_cast<double>(row.size)));
      }));
    }
    std::erase_if(contender.sizes, [&](Index n) { return std::ranges::count(wanted, n) == 0; });
  }
  for (Contender& contender : lineup) contender.stops_when_slow = false;
  return time_lineup(lineup, options, 15, 3);
}

}  // namespace firmly::detail
