#include <firmly/cli/commands.hpp>
#include <firmly/cli/problem_flags.hpp>
#include <firmly/properties/worst_case.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

// What ends after an interrupt may have been cut short, and is dropped.

void record_worst_case(const Invocation& call, const std::string& method, WorstCaseOptions options,
                       Document& document) {
  if (call.stop.stop_requested()) return;
  options.stop = call.stop;
  call.progress("the worst case of " + method);
  WorstCase row = worst_case(method, options);
  if (!call.stop.stop_requested()) document.worst_cases.push_back(std::move(row));
}

/// The sweep, and then the whole analysis at its best value, or at its last if none is best.
void record_tuning(const Invocation& call, const std::string& method, WorstCaseOptions options,
                   const TuningOptions& sweep, Document& document) {
  if (call.stop.stop_requested()) return;
  options.stop = call.stop;
  call.progress("tuning " + method);
  Tuning tuning = tune_worst_case(method, options, sweep);
  if (call.stop.stop_requested()) return;
  options.settings[sweep.setting] = std::isnan(tuning.best) ? tuning.values.back() : tuning.best;
  document.tunings.push_back(std::move(tuning));
  record_worst_case(call, method, std::move(options), document);
}

}  // namespace

void worst_case_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  const auto settings = given_settings(line);
  WorstCaseOptions options{.iterations = line.iterations.value(),
                           .measure = line.measure,
                           .assume = line.assumptions,
                           .settings = {settings.begin(), settings.end()},
                           .claimed = line.claim};
  options.max_basis = line.max_basis.value_or(options.max_basis);
  const std::string& method = line.methods.front();
  if (line.sweep.name.empty()) return record_worst_case(call, method, std::move(options), document);
  record_tuning(
      call, method, std::move(options),
      {line.sweep.name, line.sweep.low, line.sweep.high, line.points.value_or(TuningOptions{}.points)},
      document);
}

void survey_worst_cases(const Invocation& call, Document& document) {
  const WorstCaseOptions descent{.iterations = 5, .measure = "function-gap", .assume = {"A.smooth=1"}};
  WorstCaseOptions unit_step = descent;
  unit_step.settings = {{"step", 1}};
  record_worst_case(call, "gradient-descent", unit_step, document);
  unit_step.assume.emplace_back("B.convex");
  record_worst_case(call, "fista", unit_step, document);
  record_worst_case(call, "halpern", {.iterations = 5, .measure = "residual", .assume = {"T.lipschitz=1"}},
                    document);
  record_worst_case(call, "douglas-rachford",
                    {.iterations = 5,
                     .measure = "step",
                     .assume = {"A.monotone", "B.monotone"},
                     .settings = {{"step", 1}, {"relaxation", 1}}},
                    document);
  record_tuning(call, "gradient-descent", descent, {.setting = "step"}, document);
}

}  // namespace firmly::detail
