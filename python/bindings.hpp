#pragma once

// What the parts of the module `firmly._core` share. Arrays cross by the buffer protocol, so the module is
// tied to no release of NumPy.

#include <firmly/reports/document.hpp>
#include <firmly/theory/vector.hpp>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <functional>
#include <stop_token>

namespace firmly::detail {

namespace py = pybind11;

void bind_results(py::module_& module);
void bind_catalogue(py::module_& module);
void bind_checking(py::module_& module);
void bind_solving(py::module_& module);
void bind_worst_cases(py::module_& module);

/// A contiguous array of doubles, which stays locked in place while this lives.
class LentNumbers {
 public:
  /// Throws std::invalid_argument for any other buffer.
  explicit LentNumbers(const py::handle& array, bool writable = false);
  Eigen::Map<Vector> vector() const { return {static_cast<double*>(info_.ptr), info_.size}; }

 private:
  py::buffer_info info_;
};

Document document_of_this_machine(std::uint64_t seed);

/// Runs work that never calls Python, without the interpreter's lock. A signal whose handler raises, as that
/// of Ctrl-C does, stops the work, and its exception is raised once the work has ended.
void run_interruptibly(const std::function<void(std::stop_token)>& work);

/// An item of the options that the Python side has gathered, unless it is None.
template <class Value>
void read_option(const py::dict& options, const char* name, Value& into) {
  if (!options.contains(name) || options[name].is_none()) return;
  try {
    into = options[name].cast<Value>();
  } catch (const py::cast_error&) {
    throw py::type_error(std::string(name) + " cannot be " + py::repr(options[name]).cast<std::string>());
  }
}

}  // namespace firmly::detail
