#include <firmly/cli/answer_file.hpp>
#include <firmly/cli/problem_flags.hpp>
#include <firmly/cli/solution_file.hpp>

namespace firmly::detail {

void solve_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  const SolveOptions options =
      solve_options(call, {.method = line.methods.empty() ? "" : line.methods.front()});
  call.progress("reading");
  const ProblemPtr problem = the_problem(call);
  require_fit_output(line.output, *problem);
  call.progress("solving");
  Solution solution = solve_to_report(*problem, options);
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
