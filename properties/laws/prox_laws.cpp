// The prox against the values of its function. A wrong prox is usually the right prox of something else, so
// these laws catch the most.

#include <firmly/properties/laws/needs.hpp>
#include <firmly/properties/laws/points.hpp>

namespace firmly::detail {
namespace {

bool has_value_and_prox(const Probe& f) { return f.has(Oracle::value) && f.has(Oracle::prox); }

Comparison prox_in_domain(const Probe& a, const Case& c) {
  return on_both_sides(a, [&](const Probe& f) {
    if (!has_value_and_prox(f)) return Comparison();
    const bool own = f.view().resolvent == Oracle::prox;
    return accepts_own_point(f, c.x, f.show("p", f.resolvent(c.x, c.step)),
                             own ? "f(p) is +∞" : "conjugate_value is +∞ at p = conjugate_prox(x, t)");
  });
}

Comparison prox_optimality(const Probe& a, const Case& c) {
  return on_both_sides(a, [&](const Probe& f) {
    if (!has_value_and_prox(f)) return Comparison();
    const Point p = f.show("p", f.resolvent(c.x, c.step));
    const Point u = (c.x - p) / c.step;
    const Real at_p = f.show("f(p)", f.value(p, u.length()));
    return for_all(rivals(f, c, p),
                   [&](const Point& z) { return f.value(f.show("z", z)) >= at_p + dot(u, z - p); });
  });
}

Comparison prox_minimises(const Probe& f, const Case& c) {
  const Point p = f.show("p", f.resolvent(c.x, c.step));
  if (f.subject().kind() == Kind::set) {
    return for_all(members(f, c, p),
                   [&](const Point& z) { return norm(p - c.x) <= norm(f.show("z", z) - c.x); });
  }
  const double slope = (c.x - p).length() / c.step;
  const auto objective = [&](const Point& z) {
    return f.value(z, slope) + squared_norm(z - c.x) / (2 * c.step);
  };
  const Real at_p = objective(p);
  return for_all(rivals(f, c, p), [&](const Point& z) { return at_p <= objective(f.show("z", z)); });
}

}  // namespace

std::vector<Law> prox_laws() {
  using enum Oracle;
  const Requirement value_and_prox = need::both(need::oracle(value), need::oracle(prox));
  const Requirement of_conjugate = need::both(need::oracle(conjugate_value), need::oracle(conjugate_prox));
  const Requirement on_a_side = [=](const Description& subject) {
    return of_conjugate(subject).empty() ? "" : value_and_prox(subject);
  };
  const Requirement objective = [=](const Description& subject) {
    return (subject.kind == Kind::set ? need::oracle(project) : value_and_prox)(subject);
  };
  return {
      {.name = "prox-in-domain",
       .statement = "f(p) < ∞  for p = prox(x, t)",
       .kinds = {Kind::function},
       .needs = {on_a_side},
       .inputs = "x step",
       .check = prox_in_domain,
       .effort = 2},
      {.name = "prox-optimality",
       .statement = "f(z) ≥ f(p) + ⟨(x − p)/t, z − p⟩  for p = prox(x, t)",
       .kinds = {Kind::function},
       .needs = {on_a_side, need::monotone()},
       .inputs = "x y step weight",
       .check = prox_optimality,
       .effort = 1.25},
      {.name = "prox-minimises",
       .statement =
           "f(p) + ‖p − x‖²/2t ≤ f(z) + ‖z − x‖²/2t  for p = prox(x, t); a projection is a nearest point",
       .kinds = {Kind::function, Kind::set},
       .needs = {objective},
       .inputs = "x y step weight",
       .check = prox_minimises},
  };
}

}  // namespace firmly::detail
