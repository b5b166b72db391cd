#include <firmly/benchmarks/comparison.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>
#include <limits>

namespace firmly::detail {
namespace {

Solution median_solve(const Problem& problem, const SolveOptions& options, int repeats) {
  constexpr double seconds_for_repeats = 0.1;
  std::vector<Solution> runs{solve_to_report(problem, options)};
  double spent = runs.back().seconds;
  while (std::ssize(runs) < repeats && spent < seconds_for_repeats) {
    Solution again = solve_to_report(problem, options);
    if (again.status != runs.front().status) break;
    spent += again.seconds;
    runs.push_back(std::move(again));
  }
  std::ranges::sort(runs, {}, &Solution::seconds);
  return runs[(runs.size() - 1) / 2];
}

Solution comparison_row(const Problem& problem, const SolveOptions& options, int repeats) {
  try {
    return median_solve(problem, options, repeats);
  } catch (const std::exception& error) {
    constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
    return {.problem = problem.name(),
            .method = options.method,
            .status = std::string("failed: ") + error.what(),
            .objective = unknown,
            .primal_residual = unknown,
            .dual_residual = unknown,
            .gap = unknown};
  }
}

}  // namespace

std::vector<Solution> compare_methods(const std::vector<ProblemPtr>& problems,
                                      const CompareOptions& options) {
  require_matches("method", options.methods, solver_and_method_names());
  SolveOptions each{.tolerance = options.tolerance,
                    .time_limit = options.time_limit,
                    .iteration_limit = options.iteration_limit,
                    .stop = options.stop};
  validate(each);
  std::vector<Solution> rows;
  for (const ProblemPtr& problem : problems) {
    for (const std::string& method : applicable_methods(*problem)) {
      if (options.stop.stop_requested()) return rows;
      if (!options.methods.empty() && !matches_any(options.methods, method)) continue;
      each.method = method;
      rows.push_back(comparison_row(*problem, each, options.repeats));
      rows.back().compared = true;
      if (options.finished) options.finished(rows.back());
    }
  }
  return rows;
}

}  // namespace firmly::detail
