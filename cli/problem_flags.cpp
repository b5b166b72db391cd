#include <firmly/cli/problem_flags.hpp>
#include <firmly/theory/require.hpp>

namespace firmly::detail {

TableOptions table_options(const Invocation& call) {
  const CommandLine& line = call.line;
  return {.columns = line.columns,
          .drop = line.drop,
          .delimiter = line.delimiter,
          .decimal = line.decimal,
          .header = line.header,
          .limits = {.dimension = line.max_dimension.value_or(InputLimits{}.dimension),
                     .bytes = line.max_bytes.value_or(InputLimits{}.bytes)},
          .stop = call.stop,
          .note = [&call](const std::string& note) { call.tell(note); }};
}

ProblemOptions problem_options(const Invocation& call, const std::string& name) {
  const CommandLine& line = call.line;
  require(line.operands.empty() || !line.size, "--size is for a generated problem, and a file has its own");
  require(!line.operands.empty() || (line.target.empty() && line.columns.empty() && line.drop.empty()),
          "--target, --column and --drop need a FILE");
  ProblemOptions options{.name = name,
                         .lambda = line.lambda,
                         .parameters = line.parameters,
                         .intercept = line.intercept,
                         .relax_integers = line.relax,
                         .target = line.target,
                         .reading = table_options(call)};
  options.size = line.size.value_or(options.size);
  return options;
}

std::map<std::string, double, std::less<>> given_settings(const CommandLine& line) {
  auto given = line.settings;
  const auto set = [&](const std::string& name, const std::optional<double>& value) {
    require(!value || given.emplace(name, *value).second, "both --{0} and --set give the {0}", name);
  };
  set("step", line.step);
  set("relaxation", line.relaxation);
  return given;
}

SolveOptions solve_options(const Invocation& call, SolveOptions usual) {
  const CommandLine& line = call.line;
  usual.tolerance = line.tolerance.value_or(usual.tolerance);
  usual.time_limit = line.time_limit.value_or(usual.time_limit);
  usual.iteration_limit = line.iterations.value_or(usual.iteration_limit);
  usual.settings.given = given_settings(line);
  usual.stop = call.stop;
  validate(usual);
  return usual;
}

ProblemPtr the_problem(const Invocation& call, const RowShare& share) {
  const CommandLine& line = call.line;
  require(!line.operands.empty() || !line.problems.empty(), "{} needs a FILE, or --problem to generate one",
          line.command);
  ProblemOptions options = problem_options(call, line.problems.empty() ? "" : line.problems.front());
  options.share = share;
  if (share.is_split() && options.name.empty()) options.name = "lasso";
  return line.operands.empty() ? generate_problem(options.name, options, line.seed)
                               : load_problem(line.operands.front(), options);
}

}  // namespace firmly::detail
