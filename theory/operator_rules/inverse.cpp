// The rules that pass their part's answers on unchanged, and complete them by Moreau's identity.

#include <firmly/theory/function_rules/range_routes.hpp>
#include <firmly/theory/operator_rules.hpp>
#include <firmly/theory/operator_rules/parts.hpp>
#include <firmly/theory/operator_view.hpp>

#include <algorithm>

namespace firmly {
using namespace detail;
namespace {

SteppedOracle passed_on(const Subject& part, Oracle oracle) {
  return [part, oracle](ConstVectorRef x, double step, VectorRef out) { part.call(oracle, x, step, out); };
}

/// J(tA⁻¹)x = x − t·J(A/t)(x/t), and the same with A and A⁻¹ exchanged.
SteppedOracle complement_of(const Subject& part, Oracle oracle) {
  return [part, oracle, scaled = Vector()](ConstVectorRef x, double step, VectorRef out) mutable {
    scaled = x / step;
    part.call(oracle, scaled, 1 / step, out);
    out = x - step * out;
  };
}

/// Keeps the steps whose reciprocals are in range too.
void keep_reciprocal_steps(Accuracy& accuracy) {
  accuracy.max_step = std::min(accuracy.max_step, 1 / accuracy.min_step);
  accuracy.min_step = 1 / accuracy.max_step;
}

/// Gives the operator both resolvents, if the part has either.
void carry_resolvents(const Subject& part, OperatorSpec& spec) {
  const OperatorView view = view_as_operator(part.description());
  if (view.resolvent && view.inverse_resolvent) {
    spec.resolvent = passed_on(part, *view.resolvent);
    spec.inverse_resolvent = passed_on(part, *view.inverse_resolvent);
    const OracleSet& derived = part.description().derived;
    if (derived.contains(*view.resolvent) || derived.contains(*view.inverse_resolvent))
      spec.derived = {Oracle::inverse_resolvent};
    return;
  }
  const auto known = view.resolvent ? view.resolvent : view.inverse_resolvent;
  if (!known) return;
  spec.resolvent = passed_on(part, *known);
  spec.inverse_resolvent = complement_of(part, *known);
  if (!view.resolvent) std::swap(spec.resolvent, spec.inverse_resolvent);
  spec.derived = {Oracle::inverse_resolvent};

  // t times the radius at (x/t, 1/t) exchanges the two floors, and t‖J‖ ≤ ‖x‖ + ‖answer‖. The error of the
  // input comes through once more.
  Accuracy& accuracy = spec.accuracy;
  accuracy.relative = 3 * accuracy.relative + 4 * ulp;
  accuracy.floor = accuracy.floor_per_step = std::max(accuracy.floor, accuracy.floor_per_step);
  keep_reciprocal_steps(accuracy);
  accuracy.max_abs *= accuracy.min_step;
  require_some_range(spec.name, accuracy);
}

Operator subdifferential_named(const std::string& name, const Subject& part) {
  require(part.claims().convex, "{}: {} must be convex", name, part.name());
  const OperatorView view = view_as_operator(part.description());
  OperatorSpec spec{.name = name,
                    .dimension = part.dimension(),
                    .claims = with_implied_constants({.strongly_monotone = view.strongly_monotone,
                                                      .cocoercive = view.cocoercive,
                                                      .lipschitz = view.lipschitz}),
                    .accuracy = part.accuracy()};
  if (forward_everywhere(part))
    spec.apply = [part](ConstVectorRef x, VectorRef out) { part.call(Oracle::gradient, x, 0, out); };
  carry_resolvents(part, spec);
  const Oracle backward = view.resolvent.value_or(Oracle::prox);
  return Operator(with_ranges_of(make_operator(std::move(spec)), part,
                                 {{Oracle::apply, Oracle::gradient},
                                  {Oracle::resolvent, backward},
                                  {Oracle::inverse_resolvent, Oracle::conjugate_prox},
                                  {Oracle::inverse_resolvent, backward, RangeRoute::Way::complement}}));
}

bool is_convex_with_resolvent(const Subject& part) {
  return part.claims().convex && (part.has(Oracle::prox) || part.has(Oracle::project));
}

}  // namespace

Operator subdifferential(const Function& f) { return subdifferential_named("subdifferential", f); }

Operator normal_cone(const Set& set) { return subdifferential_named("normal-cone", set); }

Operator inverse(const Operator& a) {
  require(a.claims().monotone, "inverse: {} must be monotone", a.name());
  require(a.has(Oracle::resolvent) || a.has(Oracle::inverse_resolvent),
          "inverse: {} needs a resolvent or an inverse_resolvent", a.name());
  const Claims claims = with_implied_constants(a.claims());
  OperatorSpec spec{.name = "inverse",
                    .dimension = a.dimension(),
                    .claims = with_implied_constants(
                        {.strongly_monotone = claims.cocoercive, .cocoercive = claims.strongly_monotone}),
                    .accuracy = a.accuracy()};
  carry_resolvents(a, spec);
  std::swap(spec.resolvent, spec.inverse_resolvent);

  // Each resolvent is now stiff at the other end of the steps, so only its worst case can be stated.
  Accuracy& accuracy = spec.accuracy;
  keep_reciprocal_steps(accuracy);
  accuracy.relative *= 1 + accuracy.stiffness * accuracy.max_step;
  accuracy.stiffness = 0;
  require_some_range("inverse", accuracy);
  return make_operator(std::move(spec));
}

namespace detail {
Entry subdifferential_entry() {
  return {
      .name = "subdifferential",
      .kind = Kind::operator_,
      .formula = "A = ∂f",
      .make = [](const Arguments& given) -> Subject { return subdifferential(Function(given.only_part())); },
      .parts = "a convex function f",
      .compose =
          [](Source& /*source*/, Index n, const PartSource& parts) {
            return draw_decidable("subdifferential", [&] {
              return Ingredients{{parts.draw(Kind::function, n, is_convex_with_resolvent)}};
            });
          }};
}

Entry normal_cone_entry() {
  return {.name = "normal-cone",
          .kind = Kind::operator_,
          .formula = "Ax = {u : ⟨u, z − x⟩ ≤ 0 for all z in C}, for x in C",
          .make = [](const Arguments& given) -> Subject { return normal_cone(Set(given.only_part())); },
          .parts = "a convex set C",
          .compose =
              [](Source& /*source*/, Index n, const PartSource& parts) {
                return draw_decidable("normal-cone", [&] {
                  return Ingredients{{parts.draw(Kind::set, n, is_convex_with_resolvent)}};
                });
              }};
}

Entry inverse_entry() {
  return {
      .name = "inverse",
      .kind = Kind::operator_,
      .formula = "A⁻¹u = {x : u ∈ Ax}",
      .make = [](const Arguments& given) -> Subject { return inverse(read_as_operator(given.only_part())); },
      .parts = "a monotone operator A with a resolvent",
      .compose =
          [](Source& source, Index n, const PartSource& parts) {
            return draw_decidable("inverse",
                                  [&] { return Ingredients{{draw_with_resolvent(source, n, parts)}}; });
          }};
}
}  // namespace detail

}  // namespace firmly
