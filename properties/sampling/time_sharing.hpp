#pragma once

#include <chrono>
#include <functional>
#include <limits>
#include <vector>

namespace firmly::detail {

/// A moment so many seconds from now; by default, never.
class Cutoff {
 public:
  explicit Cutoff(double seconds = std::numeric_limits<double>::infinity()) : seconds_(seconds) {}

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  double left() const { return seconds_ - elapsed(); }
  bool passed() const { return left() <= 0; }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
  double seconds_;
};

/// Work that can be done a little at a time.
struct TimeSharer {
  double weight = 1;
  bool on_calling_thread = false;
  /// Its first turn waits until the others have had so many seconds for each unit of weight.
  double patience = 0;
  /// Does some work, and goes on until the cutoff. Returns whether any is left.
  std::function<bool(const Cutoff&)> take_turn;
};

/// Gives turns of about `turn_seconds`, each to the sharer that has had the least time for its weight, until
/// all have finished or `is_over` says so. That is asked before each turn, by one thread at a time.
void share_time(const std::vector<TimeSharer>& sharers, int jobs, double turn_seconds,
                const std::function<bool()>& is_over);

}  // namespace firmly::detail
