#pragma once

#include <atomic>
#include <csignal>
#include <stop_token>
#include <thread>

namespace firmly::detail {

/// While it lives, SIGINT, SIGTERM and SIGHUP request a stop, so that the run can end its children and write
/// what it has finished. A further signal more than a second later ends the process at once. Make it before
/// any other thread, since threads inherit the signal mask.
class Interruption {
 public:
  Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  std::stop_token token() const { return source_.get_token(); }
  /// The signal that came, or 0.
  int signal() const { return signal_; }

 private:
  void watch();

  sigset_t watched_{};
  sigset_t mask_before_{};
  std::stop_source source_;
  std::atomic<int> signal_ = 0;
  std::atomic<bool> closing_ = false;
  std::thread watcher_;
};

}  // namespace firmly::detail
