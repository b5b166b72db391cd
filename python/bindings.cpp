#include <firmly/python/bindings.hpp>
#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/threads.hpp>
#include <firmly/theory/require.hpp>

#include <future>

namespace firmly::detail {

LentNumbers::LentNumbers(const py::handle& array, bool writable)
    : info_(py::reinterpret_borrow<py::buffer>(array).request(writable)) {
  require(info_.format == "d" && info_.ndim == 1 && (info_.size <= 1 || info_.strides[0] == sizeof(double)),
          "a contiguous vector of doubles is needed");
}

Document document_of_this_machine(std::uint64_t seed) {
  kernels::thread_limit();  // Refuses a bad FIRMLY_THREADS before any work is done.
  Document document = new_document(seed);
  document.machine.simd = kernels::simd_target();
  return document;
}

void run_interruptibly(const std::function<void(std::stop_token)>& work) {
  std::stop_source stop;
  std::future<void> done = std::async(std::launch::async, work, stop.get_token());
  const auto has_ended = [&] {
    const py::gil_scoped_release unlocked;
    return done.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  while (!has_ended()) {
    if (PyErr_CheckSignals() == 0) continue;
    stop.request_stop();
    while (!has_ended()) {
    }
    throw py::error_already_set();
  }
  done.get();
}

}  // namespace firmly::detail

PYBIND11_MODULE(_core, module) {  // NOLINT: the names and casts are the macro's.
  firmly::detail::bind_results(module);
  firmly::detail::bind_catalogue(module);
  firmly::detail::bind_checking(module);
  firmly::detail::bind_solving(module);
  firmly::detail::bind_worst_cases(module);
}
