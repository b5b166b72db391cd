#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace firmly::detail {

/// Makes that many calls, and returns the seconds that they took.
using BatchTimer = std::function<double(std::int64_t calls)>;

BatchTimer timer_of(std::function<void()> call);

/// Times several calls by turns, so that a change in the machine's speed reaches all alike. Its batches are
/// long beside the clock and short beside a time slice.
class TurnTaker {
 public:
  explicit TurnTaker(std::vector<BatchTimer> timers);

  double seconds_per_turn() const;

  /// Seconds for one call of each: the lower quartile of its batches, since other work can only add to a
  /// batch. Takes about `seconds`, or `least_turns` if they take longer.
  std::vector<double> round(double seconds, int least_turns) const;

 private:
  struct Side {
    BatchTimer time;
    std::int64_t calls = 1;
    double batch_seconds = 0;
    bool warms_up = false;
  };
  std::vector<Side> sides_;
};

}  // namespace firmly::detail
