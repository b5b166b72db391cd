#pragma once

// Python callables as a subject, and the laws on what they do with their arrays.

#include <firmly/properties/sampling/property.hpp>
#include <firmly/python/bindings.hpp>

namespace firmly::detail {

/// Made and destroyed with the interpreter's lock, and used without it, on the thread that made it.
class CallbackSubject {
 public:
  /// `source` is a `firmly._subject.Callbacks`.
  explicit CallbackSubject(py::object source);
  CallbackSubject(const CallbackSubject&) = delete;
  CallbackSubject& operator=(const CallbackSubject&) = delete;
  ~CallbackSubject();

  const Subject& subject() const { return *subject_; }

  /// Lets `input-untouched` see Python's arrays, and adds `output-unshared` and `in-place-agrees`.
  void add_array_laws(std::vector<Property>& properties);

  /// Runs the work without the lock. What is no Exception, such as a KeyboardInterrupt, stops it through the
  /// token, and is raised afterwards.
  void run(const std::function<void(std::stop_token)>& work);

 private:
  class Oracles;

  Subject subject_of(const py::dict& callables, Description description);
  Comparison outputs_unshared(const Probe& a, const Case& c);
  /// Does something in Python, or throws SubjectUnavailable once the run is being stopped.
  void in_python(const std::function<void()>& action);

  py::object source_;
  std::optional<Subject> subject_;
  std::optional<Subject> in_place_;
  bool shows_overwrites_ = false;
  std::stop_source stop_;
  std::exception_ptr interruption_;
};

}  // namespace firmly::detail
