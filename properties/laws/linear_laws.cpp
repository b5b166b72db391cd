#include <firmly/properties/laws/needs.hpp>
#include <firmly/properties/laws/search.hpp>

namespace firmly::detail {
namespace {

Comparison linearity(const Probe& a, const Case& c) {
  const auto adds_up = [&](Oracle oracle, const Point& x, const Point& y) {
    const Point of_y = a.image(oracle, y);
    return equal(a.image(oracle, y - c.weight * x), of_y - c.weight * a.image(oracle, x)).beside(norm(of_y));
  };
  return adds_up(Oracle::apply, c.x, c.y) &
         (a.has(Oracle::adjoint) ? adds_up(Oracle::adjoint, c.v, a.apply(c.y).exact()) : Comparison())
             .saying("here for the adjoint, at v and Ay");
}

Comparison adjoint(const Probe& a, const Case& c) {
  const Point image = a.show("Ax", a.apply(c.x));
  return equal(dot(image, c.v), dot(c.x, a.show("Aᵀv", a.image(Oracle::adjoint, c.v))))
      .beside(norm(image) * norm(c.v));
}

Comparison norm_bound(const Probe& a, const Case& c) {
  return norm(a.show("Ax", a.apply(c.x))) <= a.claims().norm.value_or(0) * norm(c.x);
}

void aim_at_top_singular_vector(const Probe& a, Case& c) {
  c.y = c.x;
  c.x = Point(Vector::Zero(c.x.size()));
  aim_chord(a, c, {.image = -1});
  c.x = Point((c.y.value() - c.x.value()).normalized() * std::min(1.0, a.accuracy().max_abs));
}

}  // namespace

std::vector<Law> linear_laws() {
  const std::vector linear{Kind::linear};
  const Requirement apply = need::forward();
  return {
      {.name = "linearity",
       .statement = "A(y − wx) = Ay − wAx",
       .kinds = linear,
       .needs = {apply},
       .inputs = "x y v weight",
       .check = linearity,
       .effort = 2},
      {.name = "adjoint",
       .statement = "⟨Ax, v⟩ = ⟨x, Aᵀv⟩",
       .kinds = linear,
       .needs = {apply, need::oracle(Oracle::adjoint)},
       .inputs = "x v",
       .check = adjoint,
       .effort = 2},
      {.name = "norm-bound",
       .statement = "‖Ax‖ ≤ norm·‖x‖",
       .kinds = linear,
       .needs = {apply, need::claim("norm")},
       .inputs = "x",
       .check = norm_bound,
       .aim = aim_at_top_singular_vector,
       .effort = 0.5},
  };
}

}  // namespace firmly::detail
