// Claimed constants, on chords of the graph: u ∈ Ap and r ∈ Aq.

#include <firmly/properties/laws/inequalities.hpp>
#include <firmly/properties/laws/needs.hpp>
#include <firmly/properties/laws/points.hpp>
#include <firmly/properties/laws/search.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

double lipschitz_constant(const Probe& a) { return a.view().lipschitz.value_or(0); }
double cocoercive_constant(const Probe& a) { return a.view().cocoercive.value_or(0); }
double theta(const Probe& map) { return map.claims().averaged.value_or(1); }

Comparison monotonicity(const Probe& a, const Case& c) {
  const auto [apart, change] = graph_chord(a, c);
  return inequality::monotone(apart, change).beside(norm(change) * norm(apart));
}

Comparison strong_monotonicity(const Probe& a, const Case& c) {
  const auto [apart, change] = graph_chord(a, c);
  return inequality::strongly_monotone(apart, change, a.view().strongly_monotone);
}

Comparison cocoercivity(const Probe& a, const Case& c) {
  const auto [apart, change] = graph_chord(a, c);
  return inequality::cocoercive(apart, change, cocoercive_constant(a));
}

Comparison lipschitz(const Probe& a, const Case& c) {
  const auto [apart, change] = graph_chord(a, c);
  return inequality::lipschitz(apart, change, lipschitz_constant(a));
}

Comparison jacobian_criteria(const Probe& a, const Case& c) {
  const Point p = a.show("p", into_domain(a, c.x, c.step));
  const Point q = (p + c.weight * (c.y - c.x)).exact();
  const Point move = a.show("d", q - p);
  const Point change = a.show("DA d", a.apply(q) - a.apply(p));
  const OperatorView& view = a.view();
  Comparison result =
      (dot(change, move) >= view.strongly_monotone * squared_norm(move)).beside(norm(change) * norm(move)) &
      (view.lipschitz ? norm(change) <= *view.lipschitz * norm(move) : Comparison());
  if (result.violated() || !view.is_subdifferential) return result;
  // Symmetry in a form that holds across kinks too.
  return result &
         cyclically_monotone([&](const Point& x) { return a.apply(x); }, p, move, c.weight * (c.z - c.x))
             .saying("DA is not symmetric: Σ ⟨Axᵢ, xᵢ₊₁ − xᵢ⟩ > 0 round a small polygon about p");
}

Comparison averagedness(const Probe& map, const Case& c) {
  const auto [apart, change] = graph_chord(map, c);
  return inequality::averaged(apart, change, theta(map));
}

Comparison nonexpansiveness(const Probe& map, const Case& c) {
  const auto [apart, change] = graph_chord(map, c);
  return norm(change) <= norm(apart);
}

Comparison fixed_points_convex(const Probe& map, const Case& c) {
  const auto nearly_fixed = [&](Point x) {
    for (int k = 0; k < 6; ++k) x = mix(x, map.ask(Oracle::apply, x), 0.5).exact();
    return x;
  };
  const Point p = map.show("p", nearly_fixed(c.x));
  const Point q = map.show("q", nearly_fixed(c.y));
  const Point z = map.show("z", mix(p, q, c.weight));
  // (1 − w)‖Tz − p‖² + w‖Tz − q‖² = ‖Tz − z‖² + w(1 − w)‖p − q‖², and ‖Tz − p‖ ≤ ‖z − p‖ + ‖Tp − p‖.
  const Real rest = 1 - Real(c.weight);
  const auto reach = [&](const Point& end) { return square(norm(z - end) + norm(map.apply(end) - end)); };
  return squared_norm(map.apply(z) - z) + rest * c.weight * squared_norm(p - q) <=
         rest * reach(p) + c.weight * reach(q);
}

std::string claims_nonexpansive(const Description& map) {
  return map.claims.averaged || map.claims.lipschitz.value_or(2) <= 1
             ? ""
             : "the claim averaged, or lipschitz at most 1";
}

}  // namespace

std::vector<Law> operator_laws() {
  using enum Kind;
  const Requirement graph = need::graph();
  const Requirement monotone = need::monotone();
  return {
      {.name = "monotonicity",
       .statement = "⟨u − r, p − q⟩ ≥ 0  for u ∈ Ap and r ∈ Aq",
       .kinds = {function, operator_},
       .needs = {graph, monotone},
       .inputs = "x y step",
       .check = monotonicity,
       .aim = [](const Probe& a, Case& c) { aim_chord(a, c, {.mixed = 1}); },
       .effort = 0.5},
      {.name = "strong-monotonicity",
       .statement = "⟨u − r, p − q⟩ ≥ μ‖p − q‖²  for u ∈ Ap and r ∈ Aq",
       .kinds = {function, operator_},
       .needs = {graph, need::either(need::claim("strongly_convex"), need::claim("strongly_monotone"))},
       .inputs = "x y step",
       .check = strong_monotonicity,
       .aim = [](const Probe& a,
                 Case& c) { aim_chord(a, c, {.point = -a.view().strongly_monotone, .mixed = 1}); }},
      {.name = "cocoercivity",
       .statement = "⟨u − r, p − q⟩ ≥ β‖u − r‖²  for u ∈ Ap and r ∈ Aq",
       .kinds = {operator_},
       .needs = {graph, need::claim("cocoercive")},
       .inputs = "x y step",
       .check = cocoercivity,
       .aim = [](const Probe& a,
                 Case& c) { aim_chord(a, c, {.mixed = 1, .image = -cocoercive_constant(a)}); }},
      {.name = "lipschitz",
       .statement = "‖u − r‖ ≤ L‖p − q‖  for u ∈ Ap and r ∈ Aq",
       .kinds = {function, operator_, map},
       .needs = {graph, need::either(need::claim("smooth"), need::claim("lipschitz"))},
       .inputs = "x y step",
       .check = lipschitz,
       .aim = [](const Probe& a,
                 Case& c) { aim_chord(a, c, {.point = std::pow(lipschitz_constant(a), 2), .image = -1}); }},
      {.name = "jacobian-criteria",
       .statement =
           "DA + DAᵀ ⪰ 2μI, σmax(DA) ≤ L, and DA is symmetric for a gradient, by differences along a short d",
       .kinds = {function, operator_},
       .needs = {need::forward(), monotone},
       .inputs = "x y z step weight",
       .check = jacobian_criteria,
       .effort = 0.2},
      {.name = "averagedness",
       .statement = "θ‖u − r‖² + (1 − θ)‖(p − u) − (q − r)‖² ≤ θ‖p − q‖²  for u = Tp and r = Tq",
       .kinds = {map},
       .needs = {graph, need::claim("averaged")},
       .inputs = "x y",
       .check = averagedness,
       .aim =
           [](const Probe& t, Case& c) {
             aim_chord(t, c, {.point = 2 * theta(t) - 1, .mixed = 2 * (1 - theta(t)), .image = -1});
           },
       .effort = 2},
      {.name = "nonexpansiveness",
       .statement = "‖u − r‖ ≤ ‖p − q‖  for u = Tp and r = Tq",
       .kinds = {map},
       .needs = {graph, claims_nonexpansive},
       .inputs = "x y",
       .check = nonexpansiveness,
       .aim = [](const Probe& t, Case& c) { aim_chord(t, c, {.point = 1, .image = -1}); }},
      {.name = "fixed-points-convex",
       .statement = "z = (1 − w)p + wq is fixed if p and q are, and nearly so if they nearly are",
       .kinds = {map},
       .needs = {graph, claims_nonexpansive},
       .inputs = "x y weight",
       .check = fixed_points_convex,
       .effort = 0.5},
  };
}

}  // namespace firmly::detail
