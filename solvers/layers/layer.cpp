#include <firmly/solvers/layers/layer.hpp>

#include <algorithm>

namespace firmly::detail {

bool fits_one_of(const Problem& problem, std::initializer_list<const char*> method_names) {
  Caster caster(problem.formulations());
  return std::ranges::any_of(
      method_names, [&](const char* name) { return caster.cast_for(find_method(name)).has_value(); });
}

LayerBase scaled_base(const Problem& problem, std::initializer_list<const char*> method_names) {
  Caster caster(problem.formulations());
  for (const char* name : method_names) {
    if (auto casting = caster.cast_for(find_method(name)))
      return {&find_method(name), std::move(casting->formulation)};
  }
  throw std::invalid_argument(std::string(*method_names.begin()) + " does not apply to " + problem.name());
}

}  // namespace firmly::detail
