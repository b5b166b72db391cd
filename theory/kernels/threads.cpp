#include <firmly/theory/kernels/threads.hpp>
#include <firmly/theory/require.hpp>

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

namespace firmly::detail::kernels {
namespace {

using SharedTask = CallableRef<std::size_t, std::size_t>;

thread_local std::size_t chosen_thread_limit = 0;

std::size_t usable_cores() {
#ifdef __linux__
  cpu_set_t allowed;  // A batch system gives a job only some of the cores.
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return static_cast<std::size_t>(CPU_COUNT(&allowed));
#endif
  return std::max(std::thread::hardware_concurrency(), 1U);
}

std::size_t default_thread_limit() {
  constexpr long most_threads = 256;
  const char* const given = std::getenv("FIRMLY_THREADS");
  if (given == nullptr || *given == '\0') return usable_cores();
  char* end = nullptr;
  const long threads = std::strtol(given, &end, 10);
  require(threads > 0 && *end == '\0', "FIRMLY_THREADS must be a whole number from 1; got \"{}\"", given);
  return static_cast<std::size_t>(std::min(threads, most_threads));
}

/// Its threads sleep between jobs. One that wakes too late finds the job closed, so nobody waits for it.
class ThreadPool {
 public:
  /// False, with nothing done, if it is busy, or if its threads were left behind by a fork.
  bool run(std::size_t pieces, std::size_t threads, const SharedTask& task) {
    if (getpid() != process_ || busy_.exchange(true)) return false;
    open(pieces, threads, task);
    work(0);
    const std::exception_ptr error = close();
    busy_ = false;
    if (error) std::rethrow_exception(error);
    return true;
  }

 private:
  void open(std::size_t pieces, std::size_t threads, const SharedTask& task) {
    {
      const std::scoped_lock lock(mutex_);
      try {
        for (; helpers_ + 1 < threads; ++helpers_) std::thread([this] { serve(); }).detach();
      } catch (const std::system_error&) {
        threads = helpers_ + 1;  // The system allows no more.
      }
      task_ = &task;
      pieces_ = pieces;
      next_piece_ = 0;
      seats_ = threads - 1;
    }
    opened_.notify_all();
  }

  std::exception_ptr close() {
    {
      const std::scoped_lock lock(mutex_);
      seats_ = 0;
    }
    while (working_ > 0) std::this_thread::yield();  // Each has less than one piece left.
    return std::exchange(error_, nullptr);
  }

  void work(std::size_t worker) {
    try {
      for (std::size_t piece = next_piece_++; piece < pieces_; piece = next_piece_++) (*task_)(piece, worker);
    } catch (...) {
      next_piece_ = pieces_;
      const std::scoped_lock lock(mutex_);
      if (!error_) error_ = std::current_exception();
    }
  }

  [[noreturn]] void serve() {
    for (;;) {
      std::unique_lock lock(mutex_);
      opened_.wait(lock, [this] { return seats_ > 0; });
      const std::size_t worker = seats_--;
      ++working_;
      lock.unlock();
      work(worker);
      --working_;
    }
  }

  pid_t process_ = getpid();
  std::atomic<bool> busy_ = false;
  std::mutex mutex_;
  std::condition_variable opened_;
  std::size_t helpers_ = 0;
  std::size_t seats_ = 0;
  std::size_t pieces_ = 0;
  const SharedTask* task_ = nullptr;
  std::atomic<std::size_t> next_piece_ = 0;
  std::atomic<std::size_t> working_ = 0;
  std::exception_ptr error_;
};

ThreadPool& thread_pool() {
  static auto* const pool = new ThreadPool;  // Never destroyed, since its threads outlive main.
  return *pool;
}

}  // namespace

void share_out(std::size_t pieces, SharedTask task) {
  const std::size_t threads = std::min(pieces, thread_limit());
  if (threads > 1 && thread_pool().run(pieces, threads, task)) return;
  for (std::size_t piece = 0; piece < pieces; ++piece) task(piece, 0);
}

std::size_t thread_limit() {
  static const std::size_t usual = default_thread_limit();
  return chosen_thread_limit > 0 ? chosen_thread_limit : usual;
}

ThreadLimit::ThreadLimit(std::size_t threads) : earlier_(std::exchange(chosen_thread_limit, threads)) {}

ThreadLimit::~ThreadLimit() { chosen_thread_limit = earlier_; }

}  // namespace firmly::detail::kernels
