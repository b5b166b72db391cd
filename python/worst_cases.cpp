// Worst cases, of firmly's methods and of Python code.

#include <firmly/properties/worst_case.hpp>
#include <firmly/python/bindings.hpp>
#include <firmly/theory/require.hpp>

namespace firmly::detail {
namespace {

py::bytearray bytes_of(const Vector& x) {
  return {reinterpret_cast<const char*>(x.data()), static_cast<std::size_t>(x.size()) * sizeof(double)};
}

/// `run` takes the start, a function that gives a part by its name, and one that gives a setting.
AnalysedMethod python_method(py::handle run, const std::stop_token& stop) {
  return [run, stop](const Vector& start, const AssumedParts& parts) {
    require(!stop.stop_requested(), "the run was interrupted");
    const py::gil_scoped_acquire locked;
    const py::cpp_function part([&](const std::string& name) { return parts[name]; });
    const py::cpp_function setting([&](const std::string& name) { return parts.setting(name); });
    std::vector<Vector> iterates;
    for (const py::handle iterate : run(bytes_of(start), part, setting))
      iterates.emplace_back(LentNumbers(iterate).vector());
    return iterates;
  };
}

Document worst_case_of(const py::object& method, const py::dict& given) {
  WorstCaseOptions options;
  TuningOptions sweep{.setting = ""};
  read_option(given, "iterations", options.iterations);
  read_option(given, "measure", options.measure);
  read_option(given, "assume", options.assume);
  read_option(given, "settings", options.settings);
  read_option(given, "claimed", options.claimed);
  read_option(given, "name", options.name);
  read_option(given, "max_basis", options.max_basis);
  read_option(given, "sweep", sweep.setting);
  read_option(given, "low", sweep.low);
  read_option(given, "high", sweep.high);
  read_option(given, "points", sweep.points);
  const bool is_named = py::isinstance<py::str>(method);
  Document document = document_of_this_machine(1);
  run_interruptibly([&](const std::stop_token& stop) {
    options.stop = stop;
    const AnalysedMethod code = is_named ? AnalysedMethod(options.name) : python_method(method, stop);
    if (!sweep.setting.empty()) {
      const Tuning& tuning = document.tunings.emplace_back(tune_worst_case(code, options, sweep));
      if (stop.stop_requested()) return;
      options.settings[sweep.setting] = std::isnan(tuning.best) ? tuning.values.back() : tuning.best;
    }
    document.worst_cases.push_back(worst_case(code, options));
  });
  return document;
}

}  // namespace

void bind_worst_cases(py::module_& module) {
  py::class_<AssumedPart>(module, "AssumedPart")
      .def("call",
           [](const AssumedPart& part, const py::handle& x, std::optional<double> step, bool is_adjoint) {
             const Vector given = LentNumbers(x).vector();
             return bytes_of(is_adjoint ? part.adjoint(given) : (step ? part(given, *step) : part(given)));
           });
  module.def("worst_case", worst_case_of);
}

}  // namespace firmly::detail
