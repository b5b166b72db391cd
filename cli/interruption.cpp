#include <firmly/cli/interruption.hpp>

#include <chrono>
#include <cstdlib>

namespace firmly::detail {

Interruption::Interruption() {
  sigemptyset(&watched_);
  for (const int number : {SIGINT, SIGTERM}) sigaddset(&watched_, number);
  struct sigaction on_hangup {};
  sigaction(SIGHUP, nullptr, &on_hangup);
  if (on_hangup.sa_handler != SIG_IGN) sigaddset(&watched_, SIGHUP);  // Not under nohup.
  pthread_sigmask(SIG_BLOCK, &watched_, &mask_before_);
  watcher_ = std::thread([this] { watch(); });
}

Interruption::~Interruption() {
  closing_ = true;
  pthread_kill(watcher_.native_handle(), SIGINT);
  watcher_.join();
  pthread_sigmask(SIG_SETMASK, &mask_before_, nullptr);
}

void Interruption::watch() {
  std::chrono::steady_clock::time_point first;
  for (int number = 0; sigwait(&watched_, &number) == 0 && !closing_;) {
    const auto now = std::chrono::steady_clock::now();
    if (signal_ == 0) {
      signal_ = number;
      first = now;
      source_.request_stop();
    } else if (now - first > std::chrono::seconds(1)) {  // timeout(1) sends each signal twice.
      std::_Exit(128 + number);
    }
  }
}

}  // namespace firmly::detail
