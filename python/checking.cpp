// Laws and rates.

#include <firmly/properties/constants/profile.hpp>
#include <firmly/properties/mutation/method_mutants.hpp>
#include <firmly/properties/mutation/mutation_run.hpp>
#include <firmly/properties/rates/observe.hpp>
#include <firmly/properties/traces/map_runs.hpp>
#include <firmly/properties/traces/trace_audit.hpp>
#include <firmly/python/callbacks.hpp>
#include <firmly/python/entries.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace firmly::detail {
namespace {

struct VerifyRequest {
  VerifyOptions options;
  bool mutate = false;
};

VerifyRequest verify_request(const py::dict& given) {
  VerifyRequest request;
  VerifyOptions& options = request.options;
  read_option(given, "laws", options.laws);
  read_option(given, "skip", options.skip);
  read_option(given, "replay", options.replay);
  read_option(given, "known_failures", options.known_failures);
  read_option(given, "seed", options.run.seed);
  read_option(given, "cases", options.run.cases);
  read_option(given, "jobs", options.run.jobs);
  read_option(given, "time_budget", options.run.time_budget);
  read_option(given, "mutate", request.mutate);
  require(!request.mutate || !options.run.time_budget,
          "mutate excludes time_budget: a mutant that outlives a budget says nothing about the laws");
  if (const py::object reference = given["against"]; !reference.is_none())
    options.against = build(reference.cast<const SharedEntry&>().recipe);
  return request;
}

/// Adds to the checks what `firmly verify` does: how to see each violation again, constants and mutants.
void complete(Document& document, std::vector<Target> targets, const VerifyRequest& request) {
  const VerifyOptions& options = request.options;
  bool fails_calls = false;
  for (Check& check : document.checks) {
    if (!check.violation) continue;
    const bool is_failed_call = check.law == "finite-output";  // That may have turned up under any law.
    fails_calls = fails_calls || is_failed_call;
    const auto cases = options.run.time_budget ? check.violation->found_within : options.run.cases;
    check.violation->replay =
        fmt::format("firmly.verify(…, {}{}seed={})", is_failed_call ? "" : "laws=\"" + check.law + "\", ",
                    cases ? fmt::format("cases={}, ", *cases) : "", options.run.seed);
  }
  if (options.laws.empty() && options.run.cases != 0 && !options.run.time_budget && !fails_calls)
    document.profiles = measure_profiles(targets, options.run);
  if (request.mutate)
    document.mutations = run_mutants(sound_targets(std::move(targets), document.checks), options);
}

Document verify_callbacks(const py::object& source, const py::dict& given) {
  VerifyRequest request = verify_request(given);
  Document document = document_of_this_machine(request.options.run.seed);
  CallbackSubject callbacks(source);
  callbacks.run([&](std::stop_token stop) {
    request.options.run.stop = std::move(stop);
    const Target target = target_of(callbacks.subject(), request.options.against);
    std::vector<Property> properties = properties_of(target);
    callbacks.add_array_laws(properties);
    document.checks = run_selected(std::move(properties), request.options);
    complete(document, {target}, request);
  });
  return document;
}

Document verify_entry(const SharedEntry& entry, const py::dict& given) {
  VerifyRequest request = verify_request(given);
  Document document = document_of_this_machine(request.options.run.seed);
  run_interruptibly([&](std::stop_token stop) {
    request.options.run.stop = std::move(stop);
    const Subject subject = build(entry.recipe);
    document.checks = verify(subject, request.options);
    complete(document, {target_of(subject, request.options.against)}, request);
  });
  return document;
}

Document verify_patterns(const std::vector<std::string>& patterns, const py::dict& given) {
  VerifyRequest request = verify_request(given);
  Document document = document_of_this_machine(request.options.run.seed);
  run_interruptibly([&](std::stop_token stop) {
    request.options.run.stop = std::move(stop);
    document.checks = verify_catalogue(patterns, request.options);
    complete(document, catalogue_targets(patterns), request);
    if (request.mutate)
      std::ranges::move(run_method_mutants(patterns, request.options),
                        std::back_inserter(document.mutations));
  });
  return document;
}

Document rates_of_methods(const py::dict& given) {
  RateOptions options;
  read_option(given, "methods", options.methods);
  read_option(given, "problems", options.problems);
  read_option(given, "iterations", options.iterations);
  read_option(given, "seed", options.seed);
  read_option(given, "settings", options.settings);
  Document document = document_of_this_machine(options.seed);
  run_interruptibly([&](std::stop_token stop) {
    options.stop = std::move(stop);
    merge(document, observe_convergence(options));
  });
  return document;
}

TraceOptions trace_request(const py::dict& given) {
  TraceOptions options{.table = {.columns = {"*"}}};
  read_option(given, "solution", options.solution);
  read_option(given, "accuracy", options.accuracy);
  return options;
}

Document rates_of_callbacks(const py::object& source, const py::dict& given) {
  MapRunOptions options;
  read_option(given, "iterations", options.iterations);
  read_option(given, "seed", options.seed);
  Document document = document_of_this_machine(options.seed);
  CallbackSubject map(source);
  if (const TraceOptions reading = trace_request(given); !reading.solution.empty())
    options.solution = read_fixed_point(reading, map.subject().dimension());
  map.run([&](std::stop_token stop) {
    options.stop = std::move(stop);
    merge(document, audit_map(map.subject(), options));
  });
  return document;
}

/// The document, and the notes on how the trace was read.
std::pair<Document, std::vector<std::string>> rates_of_saved_trace(const std::string& path,
                                                                   const std::string& name, double averaged,
                                                                   const py::dict& given) {
  TraceOptions options = trace_request(given);
  Document document = document_of_this_machine(1);
  LoggedTrace trace;
  run_interruptibly([&](std::stop_token stop) {
    options.table.stop = std::move(stop);
    trace = read_trace(path, options);
    merge(document, audit_trace(trace, name, averaged, options));
  });
  return {std::move(document), std::move(trace.notes)};
}

}  // namespace

void bind_checking(py::module_& module) {
  module.def("verify_callbacks", verify_callbacks);
  module.def("verify_entry", verify_entry);
  module.def("verify_patterns", verify_patterns);
  module.def("rates_of_methods", rates_of_methods);
  module.def("rates_of_callbacks", rates_of_callbacks);
  module.def("rates_of_trace", rates_of_saved_trace);
}

}  // namespace firmly::detail
