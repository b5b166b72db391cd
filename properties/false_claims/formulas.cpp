// Identities and inequalities with a slip in them, tried on random entries.

#include <firmly/properties/false_claims/false_claim.hpp>
#include <firmly/properties/laws/points.hpp>
#include <firmly/theory/operator_rules/parts.hpp>

namespace firmly::detail {
namespace {

Comparison fenchel_reversed(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const Probe& f = subjects[0];
  const Real sum =
      f.show("f(x)", f.value(c.x, c.y.length())) + f.show("f*(y)", f.conjugate().value(c.y, c.x.length()));
  return corrected ? sum >= dot(c.x, c.y) : sum <= dot(c.x, c.y);
}

Comparison inverse_forgotten(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const Probe& a = subjects[0];
  const Point p =
      a.show("p", corrected ? a.inverse_resolvent(c.x, 1 / c.step) : a.resolvent(c.x, 1 / c.step));
  return equal(p + a.show("q", a.resolvent(c.step * c.x, c.step)) / c.step, c.x);
}

Comparison jensen_extrapolated(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const Probe& f = subjects[0];
  const double weight = f.show("a", corrected ? c.weight : 1 + c.weight).value;
  return f.value(f.show("z", mix(c.x, c.y, weight))) <=
         (1 - Real(weight)) * f.value(c.x) + weight * f.value(c.y);
}

/// With A = I the inner minimum is a prox. The step is at most 1/2, so that it exists for either sign.
Comparison kkt_resolvent_sign(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const Probe& f = subjects[0];
  const Real step = f.show("t", c.weight / 2);
  const Real penalty = corrected ? step : -step;
  const Real inner_step = step / (1 + step * penalty);
  const Point& multiplier = c.y;
  const Point& target = c.z;
  const Point p =
      f.show("p", f.resolvent(inner_step * (c.x / step - multiplier + penalty * target), inner_step.value));
  const Point next = f.show("r", multiplier + step * (p - target));
  // x ∈ p + t(∂f(p) + r) says that p = prox(x − tr, t).
  return equal(p, f.show("prox(x − tr, t)", f.resolvent(c.x - step * next, step.value))).beside(norm(c.x));
}

Comparison lipschitz_as_cocoercive(std::span<const Probe> subjects, const Case& c, bool /*corrected*/) {
  const Probe& a = subjects[0];
  const auto [apart, change] = graph_chord(a, c);
  return a.show("L", a.view().lipschitz.value_or(0)) * dot(change, apart) >= squared_norm(change);
}

bool is_convex_with_value(const Subject& f) { return f.claims().convex && f.has(Oracle::value); }
bool is_convex_with_conjugate(const Subject& f) {
  return is_convex_with_value(f) && f.has(Oracle::conjugate_value);
}
bool is_convex_with_prox(const Subject& f) { return f.claims().convex && f.has(Oracle::prox); }

bool has_independent_resolvents(const Subject& a) {
  const OperatorView view = view_as_operator(a.description());
  return view.monotone && view.resolvent && view.inverse_resolvent &&
         !a.description().derived.contains(*view.inverse_resolvent);
}

bool is_monotone_and_lipschitz(const Subject& a) {
  const OperatorView view = view_as_operator(a.description());
  return view.monotone && view.lipschitz && forward_everywhere(a);
}

}  // namespace

std::vector<FalseClaim> false_formulas() {
  return {
      {.name = "fenchel-reversed",
       .law = "fenchel-young",
       .statement = "f(x) + f*(y) ≤ ⟨x, y⟩",
       .correction = "f(x) + f*(y) ≥ ⟨x, y⟩",
       .inputs = "x y",
       .check = fenchel_reversed,
       .scope = {is_convex_with_conjugate, {Kind::function}}},
      {.name = "inverse-resolvent-without-inverse",
       .law = "inverse-resolvent",
       .statement = "p + q/t = x  for p = J(A/t)x and q = J(tA)(tx)",
       .correction = "p + q/t = x  for p = J(A⁻¹/t)x and q = J(tA)(tx)",
       .inputs = "x step",
       .check = inverse_forgotten,
       .scope = {has_independent_resolvents, {Kind::function, Kind::operator_}}},
      {.name = "jensen-extrapolated",
       .law = "convexity",
       .statement = "f(z) ≤ (1 − a)f(x) + af(y)  for z = (1 − a)x + ay and a > 1",
       .correction = "f(z) ≤ (1 − a)f(x) + af(y)  for z = (1 − a)x + ay and 0 ≤ a ≤ 1",
       .inputs = "x y weight",
       .check = jensen_extrapolated,
       .scope = {is_convex_with_value, {Kind::function}}},
      {.name = "kkt-resolvent-sign",
       .law = "kkt-resolvent",
       .statement = "for min f subject to · = z, J(x, y) = (p, r = y + t(p − z)), where p minimises "
                    "f + ⟨y, ·⟩ − (t/2)‖· − z‖² + ‖· − x‖²/2t",
       .correction = "for min f subject to · = z, J(x, y) = (p, r = y + t(p − z)), where p minimises "
                     "f + ⟨y, ·⟩ + (t/2)‖· − z‖² + ‖· − x‖²/2t",
       .inputs = "x y z weight",
       .check = kkt_resolvent_sign,
       .scope = {is_convex_with_prox, {Kind::function}}},
      {.name = "lipschitz-implies-cocoercive",
       .law = "baillon-haddad",
       .statement = "L⟨u − r, p − q⟩ ≥ ‖u − r‖²  for u = Ap and r = Aq, with A monotone and L-Lipschitz",
       .correction = "L⟨u − r, p − q⟩ ≥ ‖u − r‖²  for u = ∇f(p) and r = ∇f(q), with f convex and L-smooth",
       .inputs = "x y",
       .check = lipschitz_as_cocoercive,
       .scope = {is_monotone_and_lipschitz, {Kind::operator_}},
       .corrected_scope = {is_monotone_and_lipschitz, {Kind::function}}},
  };
}

}  // namespace firmly::detail
