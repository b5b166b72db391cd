#include <firmly/benchmarks/comparison.hpp>
#include <firmly/reports/findings.hpp>
#include <firmly/solvers/referee.hpp>
#include <firmly/theory/kernels/threads.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace firmly::detail {
namespace {

/// A row, and the way to make the same run again.
struct Entrant {
  Solution row;
  std::function<Solution()> again{};
};

bool has_name(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

Solution attempt_solve(const Problem& problem, const SolveOptions& options) {
  try {
    Solution row = solve_to_report(problem, options);
    if (is_answer(row) && row.seconds > options.time_limit) {
      row.reason = row.status + ", but too late";
      row.status = "time-limit";
    }
    return row;
  } catch (const std::exception& error) {
    return row_without_point(problem.name(), options.method, "failed", error.what());
  }
}

/// Trials 1, 2, 3, 4, … take the default times 3, 1/3, 9, 1/9, …. Where a theorem limits the step, the way up
/// divides the distance to the limit instead.
double trial_step(const Tunable& step, std::int64_t trial) {
  const std::int64_t rung = (trial + 1) / 2;
  const double factor = std::pow(3.0, static_cast<double>(rung));
  if (trial % 2 == 0) return step.usual / factor;
  return std::min(step.usual * factor,
                  std::isinf(step.limit) ? step.limit : step.limit - (step.limit - step.usual) / factor);
}

/// Answers by time, and then the others by how near they came.
std::pair<bool, double> demerit_of(const Solution& row) {
  if (is_answer(row)) return {false, row.seconds};
  const double error = row.primal_residual + row.dual_residual + row.gap;
  return {true, std::isnan(error) ? std::numeric_limits<double>::infinity() : error};
}

Entrant enter_method(const Problem& problem, const std::string& method, const CompareOptions& options) {
  SolveOptions each = options.each;
  each.method = method == "default" ? "" : method;
  const bool is_plain = !each.method.empty() && find_solver(method) == nullptr;
  if (!is_plain) each.settings = {};
  Solution best = attempt_solve(problem, each);
  for (std::int64_t trial = 1; is_plain && trial < options.trials && !each.stop.stop_requested(); ++trial) {
    SolveOptions tried = options.each;
    tried.method = method;
    std::optional<double> step;
    tried.settings.choose = [&](const Tunable& tunable) {
      return tunable.name == "step" ? step.emplace(trial_step(tunable, trial)) : tunable.usual;
    };
    Solution row = attempt_solve(problem, tried);
    if (!step) break;
    if (demerit_of(row) >= demerit_of(best)) continue;
    best = std::move(row);
    best.settings.push_back({"step", *step});
    each.settings.given["step"] = *step;
  }
  if (method == "default" && best.reason.empty()) best.reason = "by " + best.method;
  best.method = method;
  return {std::move(best), [&problem, each] { return attempt_solve(problem, each); }};
}

void time_in_turns(std::vector<Entrant>& entrants, const CompareOptions& options) {
  for (std::int64_t turn = 1; turn < options.repeats; ++turn) {
    for (Entrant& entrant : entrants) {
      std::vector<double>& times = entrant.row.repeat_seconds;
      if (options.each.stop.stop_requested()) return;
      if (times.empty() || std::accumulate(times.begin(), times.end(), 0.0) >= options.seconds_for_repeats)
        continue;
      const Solution repeated = entrant.again();
      // A repeat that fails is charged as any failure is, so that a lucky first run does not stand alone.
      if (!options.each.stop.stop_requested())
        times.push_back(is_answer(repeated) ? repeated.seconds : options.each.time_limit);
    }
  }
}

/// The history is stretched with it, so that figures and tables agree.
void take_median_time(Solution& row) {
  if (row.repeat_seconds.empty()) return;
  std::vector<double> times = row.repeat_seconds;
  std::ranges::sort(times);
  const double median = times[(times.size() - 1) / 2];
  for (double& seconds : row.history.seconds) seconds *= row.seconds > 0 ? median / row.seconds : 1;
  row.seconds = median;
}

}  // namespace

MethodContest::MethodContest(CompareOptions options) : options_(std::move(options)) {
  std::vector<std::string> names = solver_and_method_names();
  names.emplace_back("default");
  require_matches("method", options_.methods, names);
  validate(options_.each);
  require(options_.trials == 1 || !options_.each.settings.given.contains("step"),
          "a step that is given cannot be tuned");
  solvers_.reserve(options_.solvers.size());
  for (const OutsideCommand& solver : options_.solvers) {
    require(!has_name(names, solver.name), "the name {} is taken; give the outside solver another",
            solver.name);
    names.push_back(solver.name);
    solvers_.push_back(std::make_unique<OutsideSolver>(solver, options_.each));
  }
}

std::vector<Solution> MethodContest::run(const Problem& problem) {
  const kernels::ThreadLimit one_thread(1);  // So that times compare methods, whatever the number of cores.
  const std::stop_token& stop = options_.each.stop;
  std::vector<Entrant> entrants;
  const auto enter = [&](Entrant entrant) {
    if (is_answer(entrant.row)) entrant.row.repeat_seconds = {entrant.row.seconds};
    entrants.push_back(std::move(entrant));
    if (options_.progressed) options_.progressed();
  };
  const auto applicable = applicable_methods(problem, [&](const std::string& method) {
    return !stop.stop_requested() && (options_.methods.empty() || matches_any(options_.methods, method));
  });
  if (has_name(options_.methods, "default")) enter(enter_method(problem, "default", options_));
  for (const std::string& method : solver_and_method_names()) {
    if (stop.stop_requested()) break;
    if (has_name(applicable, method)) {
      enter(enter_method(problem, method, options_));
    } else if (has_name(options_.methods, method)) {
      enter({row_without_point(problem.name(), method, "not-applicable",
                               "no splitting of the problem meets its hypotheses")});
    }
  }
  for (const auto& solver : solvers_) {
    if (!stop.stop_requested()) enter({solver->answer(problem), [&] { return solver->repeat(problem); }});
  }
  time_in_turns(entrants, options_);

  std::vector<Solution> rows;
  rows.reserve(entrants.size());
  for (Entrant& entrant : entrants) {
    Solution& row = rows.emplace_back(std::move(entrant.row));
    take_median_time(row);
    row.compared = true;
    row.tolerance = options_.each.tolerance;
    row.time_limit = options_.each.time_limit;
    row.trials = options_.trials;
  }
  return rows;
}

}  // namespace firmly::detail
