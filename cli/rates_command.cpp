#include <firmly/cli/commands.hpp>
#include <firmly/cli/problem_flags.hpp>
#include <firmly/properties/rates/observe.hpp>
#include <firmly/properties/subjects/program.hpp>
#include <firmly/properties/traces/map_runs.hpp>
#include <firmly/properties/traces/trace_audit.hpp>
#include <firmly/reports/text.hpp>
#include <firmly/theory/require.hpp>

#include <cmath>
#include <cstdio>

namespace firmly::detail {
namespace {

TraceOptions trace_options(const Invocation& call) {
  const CommandLine& line = call.line;
  return {.solution = line.solution,
          .table = table_options(call),
          .accuracy = line.accuracy,
          .digits = line.digits};
}

Document rates_of_trace(const Invocation& call) {
  const CommandLine& line = call.line;
  require(line.averaged.has_value(),
          "--trace needs --averaged THETA, the claim to check; 1 means nonexpansive");
  require(line.accuracy.value_or(0) >= 0 && line.accuracy.value_or(0) < 1,
          "--accuracy must be in [0, 1); got {}", line.accuracy.value_or(0));
  const TraceOptions options = trace_options(call);
  LoggedTrace trace = read_trace(line.trace, options);
  call.progress("checking the trace");
  Document found = audit_trace(trace, line.trace, line.averaged.value_or(1), options);
  for (const std::string& note : trace.notes) call.tell(line.trace + ": " + note);
  return found;
}

Document rates_of_program(const Invocation& call) {
  const CommandLine& line = call.line;
  const Subject map = from_program(
      line.exec, {.timeout = line.timeout.value_or(ProgramOptions{}.timeout), .stop = call.stop});
  MapRunOptions options{.averaged = line.averaged, .seed = line.seed, .stop = call.stop};
  options.iterations = line.iterations.value_or(options.iterations);
  if (!line.solution.empty()) options.solution = read_fixed_point(trace_options(call), map.dimension());
  call.progress("iterating the map");
  return audit_map(map, options);
}

}  // namespace

void rates_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  require(line.operands.empty(),
          "rates takes no problem file, since its bounds need an exact solution; give iterates with --trace "
          "FILE, or see how methods converge on a problem with firmly compare FILE");
  const double theta = line.averaged.value_or(1);
  require(theta > 0 && theta <= 1, "--averaged must be in (0, 1]; got {}", theta);
  if (!(line.trace.empty() && line.exec.empty()) && !call.is_first()) return;
  if (!line.trace.empty()) return merge(document, rates_of_trace(call));
  if (!line.exec.empty()) return merge(document, rates_of_program(call));
  require(!line.averaged && line.solution.empty() && !line.digits,
          "--averaged, --solution and --digits need --trace FILE or --exec CMD");
  call.progress("observing rates");
  RateOptions options{.methods = line.methods,
                      .problems = line.problems,
                      .seed = line.seed,
                      .stop = call.stop,
                      .dealer = call.dealer};
  options.iterations = line.iterations.value_or(options.iterations);
  if (line.step) options.settings["step"] = *line.step;
  if (line.relaxation) options.settings["relaxation"] = *line.relaxation;
  merge(document, observe_convergence(options));
}

}  // namespace firmly::detail
