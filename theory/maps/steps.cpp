// The maps that are made of an operator and a step.

#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/maps.hpp>
#include <firmly/theory/maps/map_claims.hpp>
#include <firmly/theory/operator_rules/error_flow.hpp>
#include <firmly/theory/operator_rules/parts.hpp>
#include <firmly/theory/operator_view.hpp>

#include <cmath>

namespace firmly {
using namespace detail;
namespace {

Map backward_step(const std::string& name, const Subject& a, double step, bool reflected) {
  const OperatorView view = view_as_operator(a.description());
  require(view.monotone && view.resolvent.has_value(),
          "{}: {} must be monotone or convex, with a resolvent, a prox or a projection", name, a.name());
  require_step_of(name, a, step);
  // Reflecting doubles the error, and ‖x‖ + ‖Jx‖ is at most twice ‖x‖ + ‖Rx‖.
  Accuracy accuracy = a.accuracy();
  accuracy.relative *= (reflected ? 4 : 1) * (1 + step * accuracy.stiffness);
  accuracy.floor += step * accuracy.floor_per_step;
  accuracy.floor_per_step = accuracy.stiffness = 0;
  return make_map({.name = name,
                   .dimension = a.dimension(),
                   .apply =
                       [a, step, reflected, oracle = view.resolvent.value_or(Oracle::resolvent)](
                           ConstVectorRef x, VectorRef out) {
                         a.call(oracle, x, step, out);
                         if (reflected) out = 2 * out - x;
                       },
                   .claims = backward_constants(view, step, reflected).claims(),
                   .accuracy = accuracy});
}

Ingredients draw_backward_step(Source& source, Index n, const PartSource& parts) {
  // The reflection is the less accurate of the two.
  return draw_decidable("reflected-resolvent", [&] {
    return Ingredients{{draw_with_resolvent(source, n, parts)}, {{"step", source.positive()}}};
  });
}

}  // namespace

Map resolvent_map(const Subject& a, double step) { return backward_step("resolvent", a, step, false); }

Map reflected_resolvent_map(const Subject& a, double step) {
  return backward_step("reflected-resolvent", a, step, true);
}

Map forward_step_map(const Subject& a, double step) {
  const std::string name = "forward-step-map";
  require_positive(name, "step", step);
  const Oracle oracle = a.kind() == Kind::function ? Oracle::gradient : Oracle::apply;
  require(forward_everywhere(a) && (a.kind() == Kind::function || a.kind() == Kind::operator_),
          "{}: {} must be an operator with apply, or a smooth function with a gradient", name, a.name());
  const OperatorView view = view_as_operator(a.description());
  const ErrorFlow input(a.dimension());
  return make_map(
      {.name = name,
       .dimension = a.dimension(),
       .apply =
           [a, oracle, step](ConstVectorRef x, VectorRef out) {
             a.call(oracle, x, 0, out);
             out = x - step * out;
           },
       .claims = forward_constants(view, step).claims(),
       .accuracy = input.plus(input.through(a, oracle, view.lipschitz).times(step)).accuracy(name)});
}

namespace detail {
Entry resolvent_entry() {
  return {.name = "resolvent",
          .kind = Kind::map,
          .formula = "T = J(tA) = (I + tA)⁻¹",
          .parameters = {{"step", "t > 0", 1}},
          .make = [](const Arguments& given) -> Subject {
            return resolvent_map(given.only_part(), given.number("step"));
          },
          .parts = "a monotone operator, a convex function or a convex set A",
          .compose = draw_backward_step};
}

Entry reflected_resolvent_entry() {
  Entry entry = resolvent_entry();
  entry.name = "reflected-resolvent";
  entry.formula = "T = 2J(tA) − I";
  entry.make = [](const Arguments& given) -> Subject {
    return reflected_resolvent_map(given.only_part(), given.number("step"));
  };
  return entry;
}

Entry forward_step_map_entry() {
  return {.name = "forward-step-map",
          .kind = Kind::map,
          .formula = "T = I − tA",
          .parameters = {{"step", "t > 0", 1}},
          .make = [](const Arguments& given) -> Subject {
            return forward_step_map(given.only_part(), given.number("step"));
          },
          .parts = "a single-valued operator or a smooth function A",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return draw_decidable("forward-step-map", [&] {
                  Recipe part = draw_with_forward(source, n, parts);
                  // Most steps are within 2β, where the map is averaged.
                  const double beta = view_as_operator(build(part).description()).cocoercive.value_or(1);
                  const double share = source.chance(0.2) ? 1 : source.uniform(0.05, 1.2);
                  return Ingredients{{std::move(part)}, {{"step", 2 * std::min(beta, 100.0) * share}}};
                });
              }};
}
}  // namespace detail

}  // namespace firmly
