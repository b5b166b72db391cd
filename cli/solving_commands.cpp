#include <firmly/cli/answer_file.hpp>
#include <firmly/cli/problem_flags.hpp>
#include <firmly/cli/solution_file.hpp>
#include <firmly/problems/formats/file_format.hpp>
#include <firmly/solvers/agents.hpp>

#include <cstring>

namespace firmly::detail {
namespace {

/// For the first process, the numbers of all in the order of their ranks.
std::vector<double> gather_numbers(Team& team, const std::vector<double>& own) {
  std::string bytes(own.size() * sizeof(double), ' ');
  std::memcpy(bytes.data(), own.data(), bytes.size());
  std::vector<double> all;
  for (const std::string& part : team.gather(std::move(bytes))) {
    const std::size_t before = all.size();
    all.resize(before + part.size() / sizeof(double));
    std::memcpy(all.data() + before, part.data(), part.size());
  }
  return all;
}

}  // namespace

bool solves_together(const CommandLine& line) {
  if (line.command != "solve" || line.methods.empty() || !works_by_consensus(line.methods.front()))
    return false;
  if (!line.problems.empty()) return find_problem_class(line.problems.front()).has_setting("agents");
  if (line.operands.empty() || !std::filesystem::is_regular_file(line.operands.front()))
    return true;  // To be refused.
  const FileFormat format = file_format(line.operands.front(), InputLimits{});
  return format != FileFormat::mps && format != FileFormat::png &&
         format != FileFormat::pgm;  // Else a lasso.
}

void solve_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  const SolveOptions options =
      solve_options(call, {.method = line.methods.empty() ? "" : line.methods.front()});
  call.progress("reading");
  const RowShare share = !call.team.is_alone() && solves_together(line) ? call.team.share() : RowShare{};
  const ProblemPtr problem = the_problem(call, share);
  require_fit_output(line.output, *problem);
  call.progress("solving");
  Solution solution = solve_to_report(*problem, options);
  if (share.is_split()) solution.multipliers = gather_numbers(call.team, solution.multipliers);
  solution.names = problem->unknown_names();
  if (const auto shape = problem->shape()) solution.shape = {shape->first, shape->second};
  if (!solution.certificate.empty() && !line.output.empty())
    solution.reason += "; there is no solution for --output to write";
  document.solutions.push_back(std::move(solution));
}

void kkt_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  const double tolerance = solve_options(call, {}).tolerance;
  call.progress("judging");
  const ProblemPtr problem = the_problem(call);
  // The flags for tables describe the problem's file, and not these.
  const TableOptions reading{.limits = table_options(call).limits, .stop = call.stop};
  ClaimedAnswer claim = read_answer(line.solution, *problem, reading);
  if (!line.multipliers.empty()) claim.point.multipliers = read_multipliers(line.multipliers, reading);
  Solution solution = judge_answer(*problem, claim, tolerance);
  solution.method = line.solution;
  if (solution.status != "optimal" && !claim.certificate && claim.point.multipliers.size() == 0)
    solution.reason += "\nthe multipliers were found from x alone; --multipliers FILE gives your own";
  document.solutions.push_back(std::move(solution));
}

}  // namespace firmly::detail
