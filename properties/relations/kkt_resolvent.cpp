// The KKT operator of f(x) + ⟨v, Ax − b⟩ is (∂f(x) + Aᵀv, b − Ax). A point of its graph comes from the prox
// of f, and gives the resolvent by definition. The formula for the resolvent is then judged by the values of
// f.

#include <firmly/properties/laws/points.hpp>
#include <firmly/properties/relations/relations.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>

namespace firmly::detail {
namespace {

Comparison kkt_resolvent(const Probe& f, const Probe& a, const Case& c, double penalty_sign) {
  const GraphPoint pair = f.graph_by_resolvent(c.x, c.step);
  const Point p = f.show("p", pair.point);
  const Point b = f.show("b", a.apply(c.z).exact());
  const Point w = c.v + c.step * (a.apply(p) - b);
  const Point start = f.show("s", p + c.step * (pair.image + a.image(Oracle::adjoint, w)));
  const auto objective = [&](const Point& q) {
    const Point residual = a.apply(q) - b;
    return f.value(q, pair.image.length()) + dot(c.v, residual) +
           penalty_sign * c.step / 2 * squared_norm(residual) + squared_norm(q - start) / (2 * c.step);
  };
  const Real at_p = objective(p);
  return for_all(rivals(f, c, p), [&](const Point& q) { return at_p <= objective(f.show("q", q)); });
}

/// f, and the penalty ½‖A·‖², which holds the matrix.
Instance draw_constrained(Source& source, Index n) {
  return {draw_proximable(PartSource(source, 1), n, claims_convexity),
          {"linear-composition",
           {{"squared-l2-norm"}},
           {{"matrix", source.real_matrix(source.integer(1, n + 1), n)}}}};
}

std::vector<Subject> build_constrained(const Instance& instance) {
  require(instance.size() == 2 && instance[1].entry == "linear-composition",
          "kkt-resolvent takes a function and a linear-composition");
  const Subject f = build(instance[0]);
  const Subject a = matrix_as_subject(Arguments(find_entry(instance[1].entry), instance[1]).matrix("matrix"));
  require_convex_with(f, {Oracle::value, Oracle::prox});
  common_dimension("kkt-resolvent", f.dimension(), a.dimension());
  return {f, a};
}

}  // namespace

Property kkt_resolvent_property(double penalty_sign) {
  return {
      .subject = "calculus",
      .law = "kkt-resolvent",
      .statement = fmt::format(
          "J(s, v) = (p, v + t(Ap − b)), where p minimises f + ⟨v, A· − b⟩ {} (t/2)‖A· − b‖² + ‖· − s‖²/2t",
          penalty_sign > 0 ? "+" : "−"),
      .inputs = "x y z v step weight",
      .check = [penalty_sign](
                   std::span<const Probe> subjects,
                   const Case& c) { return kkt_resolvent(subjects[0], subjects[1], c, penalty_sign); },
      .draw = draw_constrained,
      .build = build_constrained};
}

}  // namespace firmly::detail
