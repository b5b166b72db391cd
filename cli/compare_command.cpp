#include <firmly/benchmarks/comparison.hpp>
#include <firmly/cli/problem_flags.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <limits>

namespace firmly::detail {
namespace {

/// Where a problem comes from. It has no file if it is generated.
struct ProblemSource {
  std::string problem_class;
  std::filesystem::path file{};
  bool is_in_folder = false;
};

std::vector<std::filesystem::path> files_in(const std::string& folder) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.is_regular_file() && !entry.path().filename().string().starts_with('.'))
      files.push_back(entry.path());
  }
  require(!files.empty(), "{}: the folder has no files", folder);
  std::ranges::sort(files);
  return files;
}

std::vector<ProblemSource> problem_sources(const CommandLine& line) {
  std::vector<std::string> classes = line.problems;
  for (const std::string& name : classes) find_problem_class(name);
  if (classes.empty() && !line.operands.empty()) classes.emplace_back();
  if (classes.empty()) {
    for (const ProblemClass& known : problem_classes()) classes.push_back(known.name);
  }
  std::vector<ProblemSource> sources;
  for (const std::string& name : classes) {
    if (line.operands.empty()) sources.push_back({name});
    for (const std::string& operand : line.operands) {
      if (!std::filesystem::is_directory(operand)) {
        sources.push_back({name, operand});
        continue;
      }
      for (const auto& file : files_in(operand)) sources.push_back({name, file, true});
    }
  }
  return sources;
}

/// Every class with every method is some hundreds of runs, so each is small and short.
bool is_survey(const CommandLine& line) {
  return line.operands.empty() && line.problems.empty() && !line.size;
}

CompareOptions compare_options(const Invocation& call) {
  const CommandLine& line = call.line;
  CompareOptions options{.methods = line.methods, .trials = line.trials.value_or(1)};
  if (is_survey(line) && line.solvers.empty()) {
    options.each.time_limit = 0.05;
    options.repeats = 3;
    options.seconds_for_repeats = 0.02;
  }
  if (line.repeats) {
    options.repeats = *line.repeats;
    options.seconds_for_repeats = std::numeric_limits<double>::infinity();
  }
  options.each = solve_options(call, options.each);
  options.solvers.reserve(line.solvers.size());
  for (const std::string& word : line.solvers) {
    const std::size_t sign = word.find('=');
    require(sign != 0 && sign != std::string::npos && sign + 1 < word.size(),
            "--solver takes NAME=CMD; got \"{}\"", word);
    options.solvers.push_back({word.substr(0, sign), word.substr(sign + 1)});
  }
  return options;
}

ProblemPtr problem_from(const Invocation& call, const ProblemSource& source) {
  constexpr Index survey_size = 24;
  ProblemOptions options = problem_options(call, source.problem_class);
  if (is_survey(call.line)) options.size = survey_size;
  return source.file.empty() ? generate_problem(source.problem_class, options, call.line.seed)
                             : load_problem(source.file, options);
}

}  // namespace

void compare_command(const Invocation& call, Document& document) {
  const auto progress = call.progress("comparing methods");
  const std::vector<ProblemSource> sources = problem_sources(call.line);
  std::size_t done = 0;
  CompareOptions options = compare_options(call);
  options.progressed = [&] { progress(done, sources.size()); };
  MethodContest contest(options);

  // What was asked for by name must be readable before any time is spent. A folder is read file by file.
  std::vector<ProblemPtr> problems;
  problems.reserve(sources.size());
  for (const ProblemSource& source : sources)
    problems.push_back(source.is_in_folder ? nullptr : problem_from(call, source));

  // Every shard reads every file, since the names of the problems decide who takes them.
  std::map<std::string, int> times_named;
  std::string last_fault;
  for (; done < sources.size() && !call.stop.stop_requested(); ++done) {
    const std::string file = sources[done].file.string();
    ProblemPtr problem = std::move(problems[done]);
    try {
      if (!problem) problem = problem_from(call, sources[done]);
    } catch (const std::exception& error) {
      if (call.stop.stop_requested()) return;
      last_fault = error.what();
      if (!falls_here(call.dealer, Dealer::Piece::problem, file)) continue;
      Solution& row =
          document.solutions.emplace_back(row_without_point(file, "", "unreadable", error.what()));
      row.compared = true;
      row.tolerance = options.each.tolerance;
      continue;
    }
    const bool is_namesake = times_named[problem->name()]++ > 0 && !file.empty();
    const std::string name = problem->name() + (is_namesake ? " in " + file : "");
    if (!falls_here(call.dealer, Dealer::Piece::problem, name)) continue;
    for (Solution& row : contest.run(*problem)) {
      row.problem = name;
      document.solutions.push_back(std::move(row));
    }
  }
  if (times_named.empty() && !last_fault.empty())
    throw std::runtime_error("no file could be read; the last: " + last_fault);
}

}  // namespace firmly::detail
