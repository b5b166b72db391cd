// A subject against what is made of it: its Moreau envelope, and its shifts.

#include <firmly/properties/laws/needs.hpp>
#include <firmly/properties/relations/relations.hpp>

namespace firmly::detail {
namespace {

Comparison envelope_gradient(const Probe& f, const Case& c) {
  const auto envelope = [&](const GraphPoint& at) {
    return f.value(at.point, at.image.length()) + c.step * squared_norm(at.image) / 2;
  };
  const Point z = f.show("z", mix(c.x, c.y, c.weight).exact());
  const GraphPoint at_x = f.graph_by_resolvent(c.x, c.step);
  const Real tangent = envelope(at_x) + dot(f.show("u", at_x.image), z - c.x);
  const Real at_z = envelope(f.graph_by_resolvent(z, c.step));
  return (at_z >= tangent) & (at_z <= tangent + squared_norm(z - c.x) / (2 * c.step));
}

Comparison resolvent_shifts(const Probe& a, const Case& c) {
  const Point& shift = c.y;
  const auto solves = [&](const Point& p, const Point& image) {
    return equal(a.show("p", p) + c.step * a.show("Bp", image), c.x).beside(norm(p));
  };
  const Point raised = a.resolvent(c.x - c.step * shift, c.step);
  Comparison result = solves(raised, a.apply(raised) + shift).saying("here B = A + y");
  if (result.violated()) return result;
  const Point moved = a.resolvent(c.x - shift, c.step) + shift;
  result = result & solves(moved, a.apply(moved - shift)).saying("here B = A(· − y)");
  if (result.violated()) return result;
  const Point mirrored = shift - a.resolvent(shift - c.x, c.step);
  return result & solves(mirrored, -1 * a.apply(shift - mirrored)).saying("here B = −A(y − ·)");
}

}  // namespace

std::vector<Law> relation_laws() {
  return {
      {.name = "envelope-gradient",
       .statement = "0 ≤ e(z) − e(x) − ⟨u, z − x⟩ ≤ ‖z − x‖²/2t  for e(x) = f(p) + ‖x − p‖²/2t and u = (x − "
                    "p)/t, so ∇e(x) = u",
       .kinds = {Kind::function},
       .needs = {need::value(), need::resolvent(), need::monotone()},
       .inputs = "x y step weight",
       .check = envelope_gradient,
       .effort = 0.5},
      {.name = "resolvent-shifts",
       .statement = "p + tBp = x  for B = A + y and p = J(tA)(x − ty); B = A(· − y) and p = J(tA)(x − y) + "
                    "y; B = −A(y − ·) and p = y − J(tA)(y − x)",
       .kinds = {Kind::function, Kind::operator_},
       .needs = {need::resolvent(), need::forward(), need::monotone()},
       .inputs = "x y step",
       .check = resolvent_shifts,
       .effort = 0.4},
  };
}

}  // namespace firmly::detail
