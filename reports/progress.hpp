#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <string_view>

namespace firmly::detail {

/// One line that is redrawn in place. It writes nothing unless its descriptor is a terminal. Thread-safe.
class ProgressLine {
 public:
  /// On standard error.
  ProgressLine();
  explicit ProgressLine(int descriptor);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// Redraws at most ten times a second, and whenever the stage changes. A total of 0 means unknown.
  void show(std::string_view stage, std::size_t done, std::size_t total);

  void clear();

 private:
  int descriptor_;
  bool enabled_;
  std::mutex mutex_;
  bool visible_ = false;
  std::chrono::steady_clock::time_point drawn_at_;
  std::string stage_;
};

}  // namespace firmly::detail
