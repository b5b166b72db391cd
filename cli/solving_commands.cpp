#include <firmly/benchmarks/comparison.hpp>
#include <firmly/cli/commands.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// The files among the operands, and those in the folders among them, in order of name.
std::vector<std::filesystem::path> data_files(const std::vector<std::string>& operands) {
  std::vector<std::filesystem::path> files;
  for (const std::string& operand : operands) {
    if (!std::filesystem::is_directory(operand)) {
      files.emplace_back(operand);
      continue;
    }
    const auto before = std::ssize(files);
    for (const auto& entry : std::filesystem::directory_iterator(operand)) {
      if (entry.is_regular_file() && !entry.path().filename().string().starts_with('.'))
        files.push_back(entry.path());
    }
    require(std::ssize(files) > before, "{}: the folder has no files", operand);
    std::sort(files.begin() + before, files.end());
  }
  return files;
}

ProblemOptions problem_options(const Invocation& call, const std::string& name) {
  const CommandLine& line = call.line;
  const InputLimits usual;
  return {.name = name,
          .lambda = line.lambda,
          .reading = {.limits = {.dimension = line.max_dimension.value_or(usual.dimension),
                                 .bytes = line.max_bytes.value_or(usual.bytes)},
                      .stop = call.stop}};
}

template <class Options>
Options with_limits(const CommandLine& line, Options options) {
  options.tolerance = line.tolerance.value_or(options.tolerance);
  options.time_limit = line.time_limit.value_or(options.time_limit);
  options.iteration_limit = line.iterations.value_or(options.iteration_limit);
  return options;
}

}  // namespace

void solve_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  require(!line.operands.empty() || !line.problems.empty(),
          "solve needs a FILE, or --problem to generate one");
  const auto options = with_limits(
      line, SolveOptions{.method = line.methods.empty() ? "" : line.methods.front(), .stop = call.stop});
  validate(options);
  call.progress("solving");
  const ProblemOptions reading = problem_options(call, line.problems.empty() ? "" : line.problems.front());
  const ProblemPtr problem = line.operands.empty() ? generate_problem(reading.name, reading, line.seed)
                                                   : load_problem(line.operands.front(), reading);
  document.solutions.push_back(solve_to_report(*problem, options));
}

void compare_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  const auto progress = call.progress("comparing methods");
  std::vector<std::string> classes = line.problems;
  if (classes.empty() && !line.operands.empty()) classes.emplace_back();
  if (classes.empty()) {
    for (const ProblemClass& known : problem_classes()) classes.push_back(known.name);
  }
  std::vector<ProblemPtr> problems;
  for (const std::string& name : classes) {
    const ProblemOptions reading = problem_options(call, name);
    if (line.operands.empty()) problems.push_back(generate_problem(name, reading, line.seed));
    for (const auto& file : data_files(line.operands)) problems.push_back(load_problem(file, reading));
  }
  std::size_t done = 0;
  document.solutions = compare_methods(
      problems, with_limits(line, CompareOptions{.methods = line.methods,
                                                 .finished = [&](const Solution&) { progress(++done, 0); },
                                                 .stop = call.stop}));
}

}  // namespace firmly::detail
