#include <firmly/solvers/casting.hpp>
#include <firmly/solvers/liftings.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/map.hpp>

#include <chrono>

namespace firmly::detail {
namespace {

double seconds_since(std::chrono::steady_clock::time_point began) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

/// A plain sum has no multipliers that the problem knows of.
Formulation with_recovery(Formulation formulation) {
  const Splitting& splitting = formulation.splitting;
  const bool has_multipliers =
      splitting.linear_map("A") != nullptr || splitting.goal == Goal::smooth_constraints;
  formulation.recover = [recover = std::move(formulation.recover), has_multipliers](Candidate point) {
    if (!has_multipliers) point.multipliers.resize(0);
    return recover ? recover(point) : point;
  };
  return formulation;
}

std::optional<Splitting> complete_for(const Method& method, Splitting splitting) {
  if (method.role("M") != nullptr && splitting.terms("M") == 0)
    splitting.parts.push_back({"M", identity_map()});
  for (int zeros = 0; zeros <= 2; ++zeros) {
    if (auto named = assign_roles(method, splitting)) return named;
    splitting.parts.push_back({"", zero_function()});
  }
  return std::nullopt;
}

}  // namespace

const Casting& Caster::built(std::size_t index) {
  while (built_.size() <= index) {
    const auto began = std::chrono::steady_clock::now();
    built_.push_back({with_recovery(makers_[built_.size()]()), seconds_since(began)});
  }
  return built_[index];
}

std::optional<Casting> Caster::cast_as_map(const Method& method) {
  for (const char* name : {"alternating-projections", "forward-backward", "pdhg", "condat-vu",
                           "douglas-rachford", "davis-yin"}) {
    const std::optional<Casting> inner = cast_for(find_method(name));
    if (!inner) continue;
    const auto began = std::chrono::steady_clock::now();
    const std::shared_ptr<Encoding> step = instantiate(find_method(name), inner->formulation.splitting);
    const Map map = make_map({.name = name,
                              .dimension = step->state_size(),
                              .apply = [step](ConstVectorRef z, VectorRef next) { step->step(0, z, next); },
                              .claims = {.averaged = step->guarantee().averaged}});
    const auto recover = [step, outer = inner->formulation.recover](const Candidate& state) {
      Candidate point{.x = Vector(step->dimension())};
      step->decode(state.x, point);
      return outer(point);
    };
    return Casting{{{step->state_size(), {{method.roles.front().part, map}}}, recover},
                   inner->seconds + seconds_since(began)};
  }
  return std::nullopt;
}

std::optional<Casting> Caster::cast_for(const Method& method) {
  const Need need = method.roles.front().need;
  if (need == Need::nonexpansive || need == Need::averaged) return cast_as_map(method);
  for (const Lifting lift : liftings()) {
    for (std::size_t i = 0; i < makers_.size(); ++i) {
      const Casting& own = built(i);
      const auto began = std::chrono::steady_clock::now();
      const std::optional<Formulation> lifted = lift(own.formulation.splitting);
      std::optional<Splitting> named = lifted ? complete_for(method, lifted->splitting) : std::nullopt;
      if (!lifted || !named) continue;
      const auto recover = [inner = lifted->recover, outer = own.formulation.recover](
                               const Candidate& point) { return outer(inner ? inner(point) : point); };
      return Casting{{std::move(*named), recover}, own.seconds + seconds_since(began)};
    }
  }
  return std::nullopt;
}

}  // namespace firmly::detail
