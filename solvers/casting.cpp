#include <firmly/solvers/casting.hpp>

namespace firmly::detail {

FormulationMaker cast_for(const Method& method, const std::vector<FormulationMaker>& formulations) {
  for (const FormulationMaker& make : formulations) {
    if (!assign_roles(method, make().splitting)) continue;
    return [&method, make] {
      Formulation made = make();
      made.splitting = assign_roles(method, made.splitting).value_or(made.splitting);
      return made;
    };
  }
  return {};
}

}  // namespace firmly::detail
