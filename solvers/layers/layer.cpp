#include <firmly/problems/programs/quadratic_problem.hpp>
#include <firmly/solvers/layers/layer.hpp>
#include <firmly/solvers/scaling.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

LayerBase first_that_fits(const Problem& problem, std::initializer_list<const char*> method_names) {
  Caster caster(problem.formulations());
  for (const char* name : method_names) {
    if (auto casting = caster.cast_for(find_method(name)))
      return {&find_method(name), std::move(casting->formulation)};
  }
  throw std::invalid_argument(std::string(*method_names.begin()) + " does not apply to " + problem.name());
}

}  // namespace

bool fits_one_of(const Problem& problem, std::initializer_list<const char*> method_names) {
  Caster caster(problem.formulations());
  return std::ranges::any_of(
      method_names, [&](const char* name) { return caster.cast_for(find_method(name)).has_value(); });
}

LayerBase scaled_base(const Problem& problem, std::initializer_list<const char*> method_names) {
  const std::optional<QuadraticForm> form = problem.quadratic_form();
  if (!form || form->recover) return first_that_fits(problem, method_names);
  ScaledProgram scaled = equilibrate(*form->program);
  const ProblemPtr twin = quadratic_problem("qp", std::move(scaled.program));
  LayerBase base = first_that_fits(*twin, method_names);
  base.formulation.recover = [twin, inner = base.formulation.recover, unscale = scaled.unscale](
                                 const Candidate& point) { return unscale(inner(point)); };
  return base;
}

}  // namespace firmly::detail
