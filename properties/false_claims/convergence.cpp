// Iterations with a slip in them, each judged by an inequality that convergence or optimality implies.

#include <firmly/properties/false_claims/false_claim.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/sets.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

struct PlaneState {
  Real x;
  Real v;
};

/// A linear iteration in the plane that converges has eigenvalues of modulus at most 1, so |trace Tᵏ| ≤ 2.
Comparison powers_stay_bounded(const std::function<PlaneState(PlaneState)>& iterate) {
  PlaneState first{1, 0};
  PlaneState second{0, 1};
  Comparison all;
  for (int k = 1; k <= 8 && !all.violated(); ++k) {
    first = iterate(first);
    second = iterate(second);
    all = std::move(all) & (abs(first.x + second.v) <= 2);
    if (all.violated())
      return std::move(all).saying(
          fmt::format("|trace Tᵏ| > 2 at k = {}, so some start diverges geometrically", k));
  }
  return all;
}

Comparison pdhg_large_steps(std::span<const Probe> /*none*/, const Case& c, bool corrected) {
  const Real step = corrected ? c.weight : 1 / c.weight;
  return powers_stay_bounded([&](PlaneState z) {
    const Real x = z.x - step * z.v;
    return PlaneState{x, z.v + step * (2 * x - z.x)};
  });
}

Comparison multipliers_reciprocal_step(std::span<const Probe> /*none*/, const Case& c, bool corrected) {
  const Real dual_step = corrected ? c.step : 1 / c.step;
  return powers_stay_bounded([&](PlaneState z) {
    const Real x = -z.v / (1 + Real(c.step));
    return PlaneState{x, z.v + dual_step * x};
  });
}

Comparison nonsymmetric_metric(std::span<const Probe> /*none*/, const Case& c, bool corrected) {
  const Real corner = corrected ? c.weight : -c.weight;
  const Real above = corner + c.step;  // M + A = [[1, above], [below, 1]].
  const Real below = Real(c.weight) - c.step;
  const Real determinant = 1 - above * below;
  return powers_stay_bounded([&](PlaneState z) {
    const PlaneState weighted{z.x + corner * z.v, c.weight * z.x + z.v};
    return PlaneState{(weighted.x - above * weighted.v) / determinant,
                      (weighted.v - below * weighted.x) / determinant};
  });
}

/// At step 1 the problem's solution is prox(g)(x), and either iteration contracts by ½.
Comparison half_reflection(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const Probe& g = subjects[0];
  Point z(Vector::Zero(c.x.size()));
  Point p;
  Point q;
  for (int k = 0; k < 30; ++k) {
    p = g.resolvent(z, 1);
    q = 0.5 * ((corrected ? 2 : 1) * p - z + c.x);
    z = (z + q - p).exact();
  }
  g.show("p", p), g.show("q", q);
  const Point solution = g.show("solution", g.resolvent(c.x, 1));
  return (norm(p - solution) <= 2 * norm(q - p)).beside(norm(c.x) + norm(solution));
}

Comparison pdhg_lost_weight(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const Probe& difference = subjects[0];
  const double lambda = c.weight;
  const double clip = corrected ? lambda : 1;
  // With σ = τ = ½ the error shrinks by at least a third in each step, and so ends at rounding level.
  Vector p = Vector::Zero(2);
  double dual = 0;
  for (int k = 0; k < 200; ++k) {
    const double before = p[1] - p[0];
    p[0] = (2 * p[0] + dual + c.x.value()[0]) / 3;
    p[1] = (2 * p[1] - dual + c.x.value()[1]) / 3;
    dual = std::clamp(dual + (p[1] - p[0]) - before / 2, -clip, clip);
  }
  const auto objective = [&](const Point& at) {
    return squared_norm(at - c.x) / 2 + lambda * norm(difference.apply(at));
  };
  return objective(difference.show("p", Point(p, 64 * ulp * c.x.length()))) <= objective(c.y);
}

Comparison forward_step_on_monotone(std::span<const Probe> subjects, const Case& c, bool /*corrected*/) {
  const Probe& a = subjects[0];
  const double step =
      a.show("t", c.weight * a.view().cocoercive.value_or(1 / a.view().lipschitz.value_or(1))).value;
  const Point first = a.show("Ax", a.apply(c.x));
  return (norm(a.show("A(x − tAx)", a.apply(c.x - step * first))) <= norm(first))
      .saying("A is skew, so the residual grows in every step, for every t");
}

/// Successive moves of a firmly nonexpansive map never make an obtuse angle, so ‖z₂ − z₀‖ ≥ ‖z₁ − z₀‖.
Comparison peaceman_rachford_cycles(std::span<const Probe> lines, const Case& c, bool corrected) {
  const auto iterate = [&](const Point& z) {
    Point reflected = z;
    for (const Probe& line : lines) reflected = 2 * line.project(reflected) - reflected;
    return corrected ? mix(z, reflected, 0.5) : reflected;
  };
  const Point once = lines[0].show("Tx", iterate(c.x));
  const Point twice = lines[0].show("TTx", iterate(once));
  return (norm(twice - c.x) >= norm(once - c.x)).saying("the iterates move, and come back after two steps");
}

std::vector<Subject> coordinate_axes() {
  const Vector first{{infinity, 0}};
  const Vector second{{0, infinity}};
  return {box(-first, first), box(-second, second)};
}

bool is_convex_with_unit_step(const Subject& g) {
  return g.claims().convex && g.has(Oracle::prox) && g.accuracy().min_step <= 1 && g.accuracy().max_step >= 1;
}

/// For a normal matrix one growing residual proves divergence.
bool is_skew_entry(const Subject& a) { return a.name() == "skew"; }

bool is_cocoercive_operator(const Subject& a) { return a.has(Oracle::apply) && a.claims().cocoercive > 0; }

}  // namespace

std::vector<FalseClaim> false_convergence_claims() {
  return {
      {.name = "pdhg-large-steps",
       .law = "convergence",
       .statement = "pdhg converges for στ‖A‖² > 1; here on the saddle xv, with σ = τ = 1/w",
       .correction = "pdhg converges for στ‖A‖² < 1; here on the saddle xv, with σ = τ = w",
       .inputs = "weight",
       .check = pdhg_large_steps},
      {.name = "douglas-rachford-half-reflection",
       .law = "fixed-point-encoding",
       .statement = "z ← z + q − p, with p = prox(g)z and q = prox(f)(p − z), minimises f + g: "
                    "‖p − solution‖ ≤ 2‖q − p‖ for f = ½‖· − x‖²",
       .correction = "z ← z + q − p, with p = prox(g)z and q = prox(f)(2p − z), minimises f + g: "
                     "‖p − solution‖ ≤ 2‖q − p‖ for f = ½‖· − x‖²",
       .inputs = "x",
       .check = half_reflection,
       .scope = {is_convex_with_unit_step, {Kind::function}}},
      {.name = "multipliers-reciprocal-step",
       .law = "convergence",
       .statement = "the method of multipliers converges with penalty t and multiplier step 1/t; here for "
                    "min x²/2 with x = 0",
       .correction = "the method of multipliers converges with penalty t and multiplier step t",
       .inputs = "step",
       .check = multipliers_reciprocal_step},
      {.name = "nonsymmetric-metric",
       .law = "convergence",
       .statement =
           "x ← (M + A)⁻¹Mx converges if ⟨x, Mx⟩ > 0; here M = [[1, −w], [w, 1]] and A = [[0, t], [−t, 0]]",
       .correction = "x ← (M + A)⁻¹Mx converges if M is also symmetric; here M = [[1, w], [w, 1]]",
       .inputs = "step weight",
       .check = nonsymmetric_metric},
      {.name = "pdhg-lost-weight",
       .law = "optimality",
       .statement = "pdhg with the dual step clipped to [−1, 1] ends at a p with F(p) ≤ F(y), for F = ½‖· − "
                    "x‖² + w‖D·‖₁",
       .correction = "pdhg with the dual step clipped to [−w, w] ends at a p with F(p) ≤ F(y), for F = ½‖· − "
                     "x‖² + w‖D·‖₁",
       .inputs = "x y weight",
       .check = pdhg_lost_weight,
       .given = [] { return std::vector<Subject>{difference_1d(2)}; }},
      {.name = "forward-step-on-monotone",
       .law = "residual-monotonicity",
       .statement =
           "x ← x − tAx converges for a monotone, L-Lipschitz A and t < 1/L, with ‖Ax‖ never growing",
       .correction = "x ← x − tAx converges for a β-cocoercive A and t < β, with ‖Ax‖ never growing",
       .inputs = "x weight",
       .check = forward_step_on_monotone,
       .scope = {is_skew_entry, {Kind::operator_}},
       .corrected_scope = {is_cocoercive_operator, {Kind::operator_}}},
      {.name = "peaceman-rachford-converges",
       .law = "convergence",
       .statement =
           "T = R(tA)R(tB) always converges, so it has no cycle; here for two lines at a right angle",
       .correction = "T = (I + R(tA)R(tB))/2 always converges, with ‖TTx − x‖ ≥ ‖Tx − x‖",
       .inputs = "x",
       .check = peaceman_rachford_cycles,
       .given = coordinate_axes},
  };
}

}  // namespace firmly::detail
