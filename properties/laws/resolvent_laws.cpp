// Throughout, J is the resolvent (a prox or a projection), p = J(tA)x and q = J(tA)y.

#include <firmly/properties/laws/needs.hpp>
#include <firmly/properties/laws/points.hpp>

namespace firmly::detail {
namespace {

/// An element of Ax at an exact point, by whichever oracle gives one.
Point any_image(const Probe& a, const Point& x) {
  return a.has(Oracle::subgradient) ? a.image(Oracle::subgradient, x) : a.apply(x);
}

Comparison firm_nonexpansiveness(const Probe& a, const Case& c) {
  if (!a.view().resolvent)
    return firm_nonexpansiveness(a.conjugate(), c).saying("here J is the resolvent of the inverse");
  const Point moved = a.show("p", a.resolvent(c.x, c.step)) - a.show("q", a.resolvent(c.y, c.step));
  return (1 + Real(c.step) * a.view().strongly_monotone) * squared_norm(moved) <= dot(moved, c.x - c.y);
}

Comparison reflection_nonexpansive(const Probe& a, const Case& c) {
  const auto reflect = [&](const Point& x) { return 2 * a.resolvent(x, c.step) - x; };
  return norm(a.show("Rx", reflect(c.x)) - a.show("Ry", reflect(c.y))) <= norm(c.x - c.y);
}

Comparison cyclic_monotonicity(const Probe& a, const Case& c) {
  return cyclically_monotone([&](const Point& x) { return a.resolvent(x, c.step); }, c.x, c.y - c.x,
                             c.z - c.x);
}

Comparison resolvent_identity(const Probe& subject, const Case& c) {
  return on_both_sides(subject, [&](const Probe& a) {
    const Point p = a.show("p", a.resolvent(c.x, c.step));
    const Point z = a.show("z", p + Real(c.other_step) / c.step * (c.x - p));
    return equal(p, a.show("q", a.resolvent(z, c.other_step))).beside(norm(c.x));
  });
}

Comparison resolvent_inclusion(const Probe& a, const Case& c) {
  if (!a.view().resolvent) {
    const auto [u, p] = a.conjugate().graph_by_resolvent(c.x, c.step);
    return equal(a.show("Ap", a.apply(a.show("p", p))), a.show("u", u))
        .beside(norm(c.x))
        .saying("here u = J(tA⁻¹)x and p = (x − u)/t, so Ap = u must hold");
  }
  const Point p = a.show("p", a.resolvent(c.x, c.step));
  return equal(p + c.step * a.show("Ap", a.apply(p)), c.x);
}

Comparison moreau_identity(const Probe& a, const Case& c) {
  const Point p = a.show("p", a.resolvent(c.x, c.step));
  const Point q = a.show("q", a.inverse_resolvent(c.x / c.step, 1 / c.step));
  return equal(c.x, p + c.step * q);
}

Comparison reflected_resolvent(const Probe& a, const Case& c) {
  const Point z = a.show("z", into_domain(a, c.x, c.step));
  const Point push = c.step * a.show("u", any_image(a, z));
  return equal(2 * a.show("p", a.resolvent(z + push, c.step)) - (z + push), z - push);
}

Comparison minty_surjectivity(const Probe& a, const Case& c) {
  // If A is maximal, u ∈ Ap says no more than that (p, u) is monotonically related to the whole graph.
  const auto [p, u] = a.graph_by_resolvent(c.x, c.step);
  a.show("p", p);
  const bool forward = a.view().forward || a.has(Oracle::subgradient);
  const Point z = (p + c.weight * (c.y - p)).exact();
  const GraphPoint other =
      forward ? GraphPoint{a.tolerated(z), any_image(a, z)} : a.graph_by_resolvent(c.y, c.other_step);
  const Point apart = p - a.show("z", other.point);
  const Point change = u - a.show("r", other.image);
  return (dot(change, apart) >= 0).beside(norm(change) * norm(apart));
}

Comparison zeros_are_fixed_points(const Probe& a, const Case& c) {
  const Point x = into_domain(a, c.x, c.step);
  const auto [p, u] = a.graph_by_resolvent(x, c.step);
  a.show("z", x), a.show("p", p);
  Comparison result =
      (norm(u) <= norm(any_image(a, x))).saying("‖z − p‖/t ≤ ‖Az‖ fails, so a zero need not be fixed");
  if (!a.has(Oracle::value)) return result;
  return result & (a.value(p, u.length()) <= a.value(c.y) + norm(u) * norm(c.y - p))
                      .saying("f(p) ≤ f(y) + ‖z − p‖‖y − p‖/t fails, so a fixed point need not minimise");
}

}  // namespace

std::vector<Law> resolvent_laws() {
  using enum Kind;
  const Requirement resolvent = need::resolvent();
  const Requirement monotone = need::monotone();
  const Requirement some_resolvent = need::or_dual(resolvent, Oracle::inverse_resolvent);
  // Without monotonicity the conjugate need not lead back to the graph.
  const Requirement invertible = [=](const Description& subject) {
    return (monotone(subject).empty() ? some_resolvent : resolvent)(subject);
  };
  const Requirement image = [](const Description& subject) {
    return subject.oracles.contains(Oracle::subgradient) ? "" : need::forward()(subject);
  };
  return {
      {.name = "moreau-identity",
       .statement = "x = p + tq  for p = prox(x, t) and q = conjugate_prox(x/t, 1/t)",
       .kinds = {function},
       .needs = {need::independent(Oracle::prox), need::independent(Oracle::conjugate_prox), monotone},
       .inputs = "x step",
       .check = moreau_identity,
       .effort = 2},
      {.name = "inverse-resolvent",
       .statement = "x = p + tq  for p = J(tA)x and q = J(A⁻¹/t)(x/t)",
       .kinds = {operator_},
       .needs = {need::independent(Oracle::resolvent), need::independent(Oracle::inverse_resolvent),
                 monotone},
       .inputs = "x step",
       .check = moreau_identity,
       .effort = 2},
      {.name = "resolvent-inclusion",
       .statement = "p + tAp = x  for p = J(tA)x, with A = ∇f for a function",
       .kinds = {function, operator_},
       .needs = {invertible, need::forward()},
       .inputs = "x step",
       .check = resolvent_inclusion,
       .effort = 1.5},
      {.name = "resolvent-identity",
       .statement = "p = q  for p = J(tA)x, z = p + (s/t)(x − p) and q = J(sA)z, where s is the other step",
       .kinds = {function, operator_},
       .needs = {some_resolvent, monotone},
       .inputs = "x step other_step",
       .check = resolvent_identity,
       .effort = 2},
      {.name = "firm-nonexpansiveness",
       .statement = "(1 + tμ)‖p − q‖² ≤ ⟨p − q, x − y⟩  for p = J(tA)x and q = J(tA)y",
       .kinds = {function, set, operator_},
       .needs = {some_resolvent, monotone},
       .inputs = "x y step",
       .check = firm_nonexpansiveness,
       .effort = 2},
      {.name = "reflection-nonexpansive",
       .statement = "‖Rx − Ry‖ ≤ ‖x − y‖  for R = 2J(tA) − I",
       .kinds = {function, set, operator_},
       .needs = {resolvent, monotone},
       .inputs = "x y step",
       .check = reflection_nonexpansive,
       .effort = 0.5},
      {.name = "reflected-resolvent",
       .statement = "R(z + tu) = z − tu  for u ∈ Az and R = 2J(tA) − I",
       .kinds = {function, operator_},
       .needs = {resolvent, image, monotone},
       .inputs = "x step",
       .check = reflected_resolvent},
      {.name = "cyclic-monotonicity",
       .statement = "Σ ⟨Jxᵢ, xᵢ₊₁ − xᵢ⟩ ≤ 0  round a polygon in the ellipse x + (y − x)cos + (z − x)sin",
       .kinds = {function, set},
       .needs = {resolvent},
       .inputs = "x y z step",
       .check = cyclic_monotonicity,
       .effort = 0.25},
      {.name = "minty-surjectivity",
       .statement = "p = J(tA)x solves x ∈ p + tAp: ⟨(x − p)/t − r, p − z⟩ ≥ 0 for all r ∈ Az",
       .kinds = {function, operator_},
       .needs = {resolvent, monotone},
       .inputs = "x y step other_step weight",
       .check = minty_surjectivity,
       .effort = 0.5},
      {.name = "zeros-are-fixed-points",
       .statement = "‖z − p‖/t ≤ ‖Az‖ and f(p) ≤ f(y) + ‖z − p‖‖y − p‖/t for p = J(tA)z, so zeros are fixed "
                    "and fixed points minimise",
       .kinds = {function, operator_},
       .needs = {resolvent, need::either(image, need::value()), monotone},
       .inputs = "x y step",
       .check = zeros_are_fixed_points,
       .effort = 0.5},
  };
}

}  // namespace firmly::detail
