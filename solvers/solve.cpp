#include <firmly/solvers/agents.hpp>
#include <firmly/solvers/casting.hpp>
#include <firmly/solvers/plain_run.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

std::string_view Answer::status() const {
  if (certificate) return certificate->of == Certificate::Of::infeasibility ? "infeasible" : "unbounded";
  return reason == StopReason::converged ? "optimal" : to_string(reason);
}

std::vector<std::string> solver_and_method_names() {
  std::vector<std::string> names = names_of(solvers());
  std::ranges::move(names_of(methods()), std::back_inserter(names));
  return names;
}

std::vector<std::string> applicable_methods(const Problem& problem,
                                            const std::function<bool(const std::string&)>& is_wanted) {
  Caster caster(problem.formulations());
  std::vector<std::string> names = solver_and_method_names();
  std::erase_if(names, [&](const std::string& name) {
    if (is_wanted && !is_wanted(name)) return true;
    const Solver* solver = find_solver(name);
    return solver != nullptr ? !solver->applies(problem) : !caster.cast_for(find_method(name));
  });
  return names;
}

void validate(const SolveOptions& options) {
  const std::vector<std::string> known = solver_and_method_names();
  if (!options.method.empty() && std::ranges::find(known, options.method) == known.end())
    throw std::invalid_argument(unknown_name("method", options.method, known));
  require(options.tolerance > 0 && std::isfinite(options.tolerance),
          "the tolerance must be finite and positive; got {}", options.tolerance);
  require(options.time_limit > 0, "the time limit must be positive; got {}", options.time_limit);
  require(options.iteration_limit > 0, "the iteration limit must be positive; got {}",
          options.iteration_limit);
}

Answer solve(const Problem& problem, const SolveOptions& options) {
  validate(options);
  SolveOptions chosen = options;
  if (chosen.method.empty()) chosen.method = problem.default_method();
  const Solver* solver = find_solver(chosen.method);
  std::optional<Casting> casting;
  if (solver == nullptr) casting = cast_among_agents(problem, find_method(chosen.method), chosen.settings);
  if (solver == nullptr && !casting)
    casting = Caster(problem.formulations()).cast_for(find_method(chosen.method));
  if (solver != nullptr ? !options.method.empty() && !solver->applies(problem) : !casting) {
    throw std::invalid_argument(fmt::format("{} does not apply to {}; these do: {}", chosen.method,
                                            problem.name(), fmt::join(applicable_methods(problem), ", ")));
  }
  require(solver == nullptr || options.settings.given.empty(),
          "{} chooses its own steps; to set one, choose a plain method with --method", chosen.method);
  Referee referee(problem, chosen, casting ? casting->seconds : 0);
  const StopReason reason =
      casting ? run_plainly(find_method(chosen.method), casting->formulation, chosen.settings, referee)
              : solver->run(referee);
  return std::move(referee).finish(reason);
}

}  // namespace firmly::detail
