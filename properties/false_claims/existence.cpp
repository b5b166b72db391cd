// Claims that something exists. No sample of candidates refutes one, so each check computes where the thing
// would have to lie, and finds an empty interval or a bound that diverges.

#include <firmly/properties/false_claims/false_claim.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/operators.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

Point on_line(Real x) { return Point(Vector::Constant(1, x.value), x.radius); }

std::vector<Subject> of_one_variable(const Subject& subject) {
  Description description = subject.description();
  description.dimension = 1;
  return {subject.described_as(std::move(description))};
}

std::vector<Subject> minus_square_root() {
  return {make_function({.name = "negative-sqrt",
                         .dimension = 1,
                         .value = [](ConstVectorRef x) { return x[0] >= 0 ? -std::sqrt(x[0]) : infinity; },
                         .accuracy = closed_form()})};
}

/// |x|, which the corrected forms keep away from 0.
std::optional<double> distance_from_edge(const Case& c, bool corrected) {
  return corrected && c.x.length() == 0 ? std::nullopt : std::optional(c.x.length());
}

/// Whether a bound settles as h is quartered from `scale` down, in that its last change is below its first.
Comparison bound_settles(const Probe& probe, std::string_view name, double scale,
                         const std::function<Real(double h)>& bound) {
  constexpr Index levels = 8;
  Vector lengths(levels);
  Vector values(levels);
  std::vector<Real> bounds(levels);
  for (int k = 0; Real & next : bounds) {
    lengths[k] = std::ldexp(scale > 0 ? scale : 1, -2 * (k + 1));
    next = bound(lengths[k]);
    values[k++] = next.value;
  }
  probe.show("h", Point(lengths)), probe.show(name, Point(values));
  return abs(bounds[levels - 1] - bounds[levels - 2]) <= abs(bounds[1] - bounds[0]);
}

/// Every subgradient at x is at most (f(x + h) − f(x))/h, and one exists if that has a finite limit.
Comparison slopes_settle(const Probe& f, double x) {
  return bound_settles(f, "(f(|x| + h) − f(|x|))/h", x,
                       [&](double h) { return (f.value(on_line(Real(x) + h)) - f.value(on_line(x))) / h; });
}

Comparison step_is_maximal(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const Probe& filled = subjects[0];
  // A solution for the bare step is one for the filled step too, which has only this one.
  const Point p = filled.show("p", filled.resolvent(c.x, c.step));
  const double at = p.value()[0];
  const Real needed = filled.show("(x − p)/t", (Real(c.x.value()[0]) - Real(at, p.radius())) / c.step);
  const Real least = filled.show("min Ap", at > 0 ? 1 : 0);
  const Real greatest = filled.show("max Ap", at > 0 || (at == 0 && corrected) ? 1 : 0);
  return ((needed >= least).beside(1) & (needed <= greatest).beside(1))
      .saying(
          "an empty interval, which is a proof: p is the only possible solution, and Ap misses (x − p)/t");
}

Comparison subgradients_everywhere(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const auto x = distance_from_edge(c, corrected);
  if (!x) return {};
  return slopes_settle(subjects[0], *x)
      .saying(
          "a diverging bound, which is evidence and no proof: every subgradient lies below these "
          "quotients, and they fall ever faster as h shrinks");
}

Comparison sum_rule_unqualified(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const Probe& f = subjects[0];
  const auto edge = distance_from_edge(c, corrected);
  if (!edge) return {};
  // f falls on [0, |x|], so 0 ∈ ∂(f + g)(|x|). As ∂g(|x|) = [0, ∞), the rule asks for a subgradient of f.
  const Comparison is_least = f.value(on_line(*edge)) <= f.value(on_line(*edge / 2));
  return is_least &
         slopes_settle(f, *edge).saying(
             "a diverging bound, which is evidence and no proof: |x| minimises f + g, so 0 is in "
             "∂(f + g), yet every element of ∂f lies below these quotients, which fall ever faster");
}

Comparison multipliers_without_slater(std::span<const Probe> subjects, const Case& c, bool corrected) {
  const Probe& square = subjects[0];
  const auto radius = distance_from_edge(c, corrected);
  if (!radius) return {};
  // The solution is −|x|, where s ≤ 1 is slack. The Lagrangian must be no lower at −|x| − h than there.
  const auto least_multiplier = [&](double h) {
    return h / (square.value(on_line(-Real(*radius) - h)) - square.value(on_line(*radius)));
  };
  return bound_settles(square, "least multiplier", *radius, least_multiplier)
      .saying(
          "a diverging bound, which is evidence and no proof: the multiplier of s² ≤ x² must exceed "
          "each of these, and they rise ever faster as h shrinks");
}

}  // namespace

std::vector<FalseClaim> false_existence_claims() {
  return {
      {.name = "step-is-maximal",
       .law = "minty-surjectivity",
       .statement = "x ∈ p + tAp has a solution for the unit step A, with A0 = {0}",
       .correction = "x ∈ p + tAp has a solution for the unit step A, with A0 = [0, 1]",
       .inputs = "x step",
       .check = step_is_maximal,
       .given = [] { return of_one_variable(maximal_step()); }},
      {.name = "subgradients-everywhere",
       .law = "subgradient-inequality",
       .statement = "∂f is nonempty on all of dom f; here for f = −√·, at |x|",
       .correction = "∂f is nonempty in the relative interior of dom f; here for f = −√·, at |x| > 0",
       .inputs = "x",
       .check = subgradients_everywhere,
       .given = minus_square_root},
      {.name = "sum-rule-unqualified",
       .law = "sum-rule",
       .statement = "∂(f + g) = ∂f + ∂g always; here for f = −√· and g the indicator of (−∞, |x|], at |x|",
       .correction = "∂(f + g) = ∂f + ∂g where the relative interiors of the domains meet; here for |x| > 0",
       .inputs = "x",
       .check = sum_rule_unqualified,
       .given = minus_square_root},
      {.name = "multipliers-without-slater",
       .law = "strong-duality",
       .statement =
           "multipliers exist if one constraint holds strictly; here for min s with s² ≤ x² and s ≤ 1",
       .correction = "multipliers exist if at one point all constraints hold strictly; here for x ≠ 0",
       .inputs = "x",
       .check = multipliers_without_slater,
       .given = [] { return of_one_variable(squared_l2_norm(2)); }},
  };
}

}  // namespace firmly::detail
