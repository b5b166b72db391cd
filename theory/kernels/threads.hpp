#pragma once

// One pool of threads for the loops that are long enough to gain. Work is cut into pieces whose bounds do not
// depend on the number of threads, so neither does a result.

#include <cstddef>

namespace firmly::detail::kernels {

/// A reference to a callable, which unlike std::function never allocates. It must not outlive the callable.
template <class... Argument>
class CallableRef {
 public:
  template <class Callable>
  CallableRef(const Callable& callable)
      : callable_(&callable),
        call_([](const void* self, Argument... each) { (*static_cast<const Callable*>(self))(each...); }) {}

  void operator()(Argument... each) const { call_(callable_, each...); }

 private:
  const void* callable_;
  void (*call_)(const void*, Argument...);
};

/// Waking a thread costs about as much as streaming this many entries.
inline constexpr std::size_t entries_worth_sharing = 1U << 18U;

/// Calls task(piece, worker) for each piece below `pieces`, and returns when all are done. `worker` is below
/// `thread_limit()`, and no two calls that overlap in time have the same. The calling thread works too, and
/// works alone if the pool is busy, as it is for a call from within a task. The first exception is thrown
/// again.
void share_out(std::size_t pieces, CallableRef<std::size_t, std::size_t> task);

/// The most threads that a loop started on this thread uses: by default FIRMLY_THREADS, or else one a core.
std::size_t thread_limit();

/// Sets that limit for this thread while it lives. 0 stands for the default.
class ThreadLimit {
 public:
  explicit ThreadLimit(std::size_t threads);
  ThreadLimit(const ThreadLimit&) = delete;
  ThreadLimit& operator=(const ThreadLimit&) = delete;
  ~ThreadLimit();

 private:
  std::size_t earlier_;
};

}  // namespace firmly::detail::kernels
