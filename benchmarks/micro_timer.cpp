#include <firmly/benchmarks/micro_timer.hpp>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>

namespace firmly::detail {

BatchTimer timer_of(std::function<void()> call) {
  return [call = std::move(call)](std::int64_t calls) {
    const auto start = std::chrono::steady_clock::now();
    for (std::int64_t i = 0; i < calls; ++i) {
      call();
      benchmark::ClobberMemory();
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
}

TurnTaker::TurnTaker(std::vector<BatchTimer> timers) {
  constexpr double shortest_batch = 50e-6;
  constexpr double outlasts_caches = 4e-3;
  constexpr std::int64_t most_calls = 1 << 20;
  sides_.reserve(timers.size());
  for (BatchTimer& timer : timers) {
    Side side{.time = std::move(timer)};
    side.batch_seconds = side.time(1);
    // A first call may have been interrupted, or have set something up.
    if (side.batch_seconds < 3 * outlasts_caches)
      side.batch_seconds = std::min(side.batch_seconds, side.time(1));
    side.warms_up = side.batch_seconds < outlasts_caches;
    while (side.batch_seconds < shortest_batch && side.calls < most_calls) {
      side.calls *= 2;
      side.batch_seconds = std::min(side.time(side.calls), side.time(side.calls));
    }
    sides_.push_back(std::move(side));
  }
}

double TurnTaker::seconds_per_turn() const {
  double seconds = 0;
  for (const Side& side : sides_)
    seconds += side.batch_seconds * (side.warms_up ? 1 + 1 / static_cast<double>(side.calls) : 1);
  return seconds;
}

std::vector<double> TurnTaker::round(double seconds, int least_turns) const {
  const int turns = std::max(static_cast<int>(std::min(seconds / seconds_per_turn(), 1e4)), least_turns);
  std::vector<std::vector<double>> samples(sides_.size());
  for (int turn = 0; turn < turns; ++turn) {
    for (std::size_t i = 0; i < sides_.size(); ++i) {
      const Side& side = sides_[i];
      if (side.warms_up) side.time(1);  // The last side has left the caches as it likes them.
      samples[i].push_back(side.time(side.calls) / static_cast<double>(side.calls));
    }
  }
  std::vector<double> quartiles;
  quartiles.reserve(samples.size());
  for (std::vector<double>& each : samples) {
    std::ranges::sort(each);
    quartiles.push_back(each[(each.size() - 1) / 4]);
  }
  return quartiles;
}

}  // namespace firmly::detail
