#include <firmly/benchmarks/comparison.hpp>
#include <firmly/cli/problem_flags.hpp>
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

}  // namespace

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
  const SolveOptions each = solve_options(call, {.time_limit = 5, .iteration_limit = 1'000'000});
  std::size_t done = 0;
  document.solutions =
      compare_methods(problems, CompareOptions{.methods = line.methods,
                                               .tolerance = each.tolerance,
                                               .time_limit = each.time_limit,
                                               .iteration_limit = each.iteration_limit,
                                               .finished = [&](const Solution&) { progress(++done, 0); },
                                               .stop = call.stop});
}

}  // namespace firmly::detail
