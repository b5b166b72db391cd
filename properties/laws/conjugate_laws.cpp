// The conjugate's values against the function's.

#include <firmly/properties/laws/needs.hpp>
#include <firmly/properties/laws/points.hpp>

namespace firmly::detail {
namespace {

/// (p, u) with u ∈ ∂f(p). The prox comes first, since it reaches the kinks.
GraphPoint subgradient_pair(const Probe& f, const Point& x, double step) {
  return f.view().resolvent ? f.graph_by_resolvent(x, step) : graph_near(f, x, step);
}

/// Dual points to hold against u: y, another subgradient, and a point between the two subgradients.
std::array<Point, 3> dual_rivals(const Probe& f, const Case& c, const Point& u) {
  const Point other = subgradient_pair(f, c.y, c.step).image;
  return {c.y, other.exact(), mix(u, other, c.weight).exact()};
}

/// f(p) + f*(u) ≥ ⟨p, u⟩, which holds for any two points, at their midpoints.
Comparison young(const Probe& f, const Point& p, const Point& u) {
  const Point primal = f.show("p", p.exact());
  const Point dual = f.show("u", u.exact());
  const Real value = f.value(primal);
  return (value + f.conjugate().value(dual) >= dot(f.tolerated(primal), f.tolerated(dual))).beside(value);
}

/// The other inequality, which holds where u ∈ ∂f(p).
Comparison young_is_tight(const Probe& f, const Point& p, const Point& u) {
  const Real value = f.value(f.show("p", p), u.length());
  return (value + f.conjugate().value(f.show("u", u), p.length()) <= dot(p, u))
      .beside(value)
      .saying("equality fails, though u ∈ ∂f(p)");
}

/// u may miss the conjugate's domain by rounding, and by no more.
Comparison domain_reaches(const Probe& conjugate, const Point& u, const Point& inside) {
  if (!u.is_finite() || !is_moderate(u) || conjugate.accepts(u) || !misses_by_far(conjugate, u, inside))
    return {};
  conjugate.show("u", u);
  return Comparison::failure(
      "conjugate_value is +∞ at the subgradient u, and on the way from there to y, which is well inside its "
      "domain");
}

Comparison fenchel_young(const Probe& f, const Case& c) {
  const GraphPoint pair = subgradient_pair(f, c.x, c.step);
  const Point p = pair.point.is_finite() ? pair.point : into_domain(f, c.x, c.step);
  Comparison result = for_all(std::array{pair.image, c.y, mix(pair.image, c.y, c.weight)},
                              [&](const Point& u) { return young(f, p, u); });
  if (!result.violated()) result = result & young(f, c.x, c.y);
  if (result.violated() || !f.claims().convex) return result;
  result = result & young_is_tight(f, pair.point, pair.image);
  return result.violated() || !is_moderate(c.x) || !is_moderate(c.y)
             ? result
             : result & domain_reaches(f.conjugate(), pair.image, c.y);
}

Comparison biconjugate(const Probe& f, const Case& c) {
  // The supremum in f**(p) is attained at u, since p ∈ ∂f*(u).
  const auto [u, p] = f.conjugate().graph_by_resolvent(c.x, c.step);
  Comparison result = young_is_tight(f, p, u);
  if (!result.violated()) result = result & young(f, p, u);
  return result.violated() ? result : result & young(f, p, 0 * u).saying("f*(0) = −inf f fails");
}

/// Relates f*(z) − f*(u) − ⟨p, z − u⟩ to ‖z − u‖²/2, for u ∈ ∂f(p) and several z.
Comparison on_conjugate_gaps(
    const Probe& f, const Case& c,
    const std::function<Comparison(Real at_z, Real tangent, Real spread)>& relation) {
  const Probe conjugate = f.conjugate();
  const GraphPoint pair = subgradient_pair(f, c.x, c.step);
  const Point p = f.show("p", pair.point);
  const Point u = f.show("u", pair.image);
  const Real at_u = conjugate.value(u, p.length());
  return for_all(dual_rivals(f, c, u), [&](const Point& z) {
    const Point move = f.tolerated(f.show("z", z)) - u;
    return relation(conjugate.value(z), at_u + dot(p, move), squared_norm(move) / 2);
  });
}

Comparison conjugate_subgradient(const Probe& f, const Case& c) {
  return on_conjugate_gaps(f, c, [](Real at_z, Real tangent, Real /*spread*/) { return at_z >= tangent; });
}

Comparison conjugate_smoothness(const Probe& f, const Case& c) {
  const Claims& claims = f.claims();
  return on_conjugate_gaps(f, c, [&](Real at_z, Real tangent, Real spread) {
    return (claims.smooth ? at_z >= tangent + spread / *claims.smooth : Comparison()) &
           (claims.strongly_convex ? at_z <= tangent + spread / *claims.strongly_convex : Comparison());
  });
}

/// At L = 0 the conjugate is finite at one point alone, and there is nothing to compare.
std::string claims_curvature(const Description& f) {
  return f.claims.smooth > 0 || f.claims.strongly_convex > 0
             ? ""
             : "the claim smooth or strongly_convex, with a positive constant";
}

}  // namespace

std::vector<Law> conjugate_laws() {
  const std::vector functions{Kind::function};
  const Requirement conjugate_value = need::independent(Oracle::conjugate_value);
  const Requirement pairs = need::graph();
  const Requirement convex = need::monotone();
  return {
      {.name = "fenchel-young",
       .statement = "f(p) + f*(u) ≥ ⟨p, u⟩, with equality for u ∈ ∂f(p)",
       .kinds = functions,
       .needs = {need::value(), conjugate_value},
       .inputs = "x y step weight",
       .check = fenchel_young},
      {.name = "biconjugate",
       .statement = "f(p) + f*(u) = ⟨p, u⟩ for p ∈ ∂f*(u), so f** = f; and f*(0) ≥ −f(p)",
       .kinds = functions,
       .needs = {need::value(), conjugate_value, need::oracle(Oracle::conjugate_prox), convex},
       .inputs = "x step",
       .check = biconjugate,
       .effort = 0.5},
      {.name = "conjugate-subgradient",
       .statement = "f*(z) ≥ f*(u) + ⟨p, z − u⟩  for u ∈ ∂f(p), so p ∈ ∂f*(u)",
       .kinds = functions,
       .needs = {conjugate_value, pairs, convex},
       .inputs = "x y step weight",
       .check = conjugate_subgradient,
       .effort = 0.5},
      {.name = "conjugate-smoothness",
       .statement = "‖z − u‖²/2L ≤ f*(z) − f*(u) − ⟨p, z − u⟩ ≤ ‖z − u‖²/2μ  for u ∈ ∂f(p)",
       .kinds = functions,
       .needs = {conjugate_value, pairs, claims_curvature, convex},
       .inputs = "x y step weight",
       .check = conjugate_smoothness,
       .effort = 0.5},
  };
}

}  // namespace firmly::detail
