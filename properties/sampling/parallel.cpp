#include <firmly/properties/sampling/parallel.hpp>
#include <firmly/theory/kernels/threads.hpp>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace firmly::detail {

void in_parallel(std::size_t count, int jobs, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::exception_ptr error;
  std::once_flag first_error;
  const auto work = [&] {
    const kernels::ThreadLimit alone(1);  // The cores are taken.
    try {
      for (std::size_t i = next++; i < count; i = next++) task(i);
    } catch (...) {
      std::call_once(first_error, [&] { error = std::current_exception(); });
      next = count;
    }
  };
  {
    const std::size_t threads = std::min<std::size_t>(jobs > 0 ? jobs : kernels::thread_limit(), count);
    std::vector<std::jthread> workers;
    for (std::size_t i = 1; i < threads; ++i) workers.emplace_back(work);
    work();
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace firmly::detail
