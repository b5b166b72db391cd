// What a rule makes, against its parts. One side of each law comes from an oracle that the rule does not use
// for the other.

#include <firmly/properties/laws/points.hpp>
#include <firmly/properties/relations/relations.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/function_rules/function_side.hpp>

namespace firmly::detail {
namespace {

using Probes = std::span<const Probe>;

Point some_subgradient(const Probe& f, const Point& x) { return f.image(subgradient_oracle(f.subject()), x); }

/// Whether p is the prox of f at x, by the values of f.
Comparison is_prox_by_values(const Probe& f, const Case& c, const Point& p) {
  const Point u = (c.x - p) / c.step;
  const Real at_p = f.value(p, u.length());
  return for_all(rivals(f, c, p), [&](const Point& z) {
    // Without convexity only the objective of the prox can be compared, which is this with a quadratic taken
    // off.
    const Real allowance = f.claims().convex ? 0 : squared_norm(z - p) / (2 * c.step);
    return f.value(f.show("z", z), f.claims().convex ? 0 : u.length()) >= at_p + dot(u, z - p) - allowance;
  });
}

Comparison separable_prox(Probes subjects, const Case& c) {
  const Point p = subjects[0].show("p", subjects[0].resolvent(c.x, c.step));
  Index end = 0;
  return for_all(subjects.subspan(1), [&](const Probe& part) {
    const Index size = part.subject().dimension().value_or(0);
    end += size;
    const auto block = [&](const Point& x) { return Point(x.value().segment(end - size, size), x.radius()); };
    return is_prox_by_values(part, {.x = block(c.x), .y = block(c.y), .step = c.step, .weight = c.weight},
                             block(p));
  });
}

/// The matrix is Q = Aᵀ, with AᵀA = νI, so the minimiser is a prox of f. The rule uses that of f*.
Comparison conjugate_composition_prox(Probes subjects, const Case& c) {
  const Probe& g = subjects[0];
  const Probe f = subjects[1].conjugate();
  const Probe& frame = subjects[2];
  const double penalty =
      c.step *
      frame.ask(Oracle::adjoint, Point(Vector::Unit(frame.subject().output_size(Oracle::apply, 0), 0)))
          .value()
          .squaredNorm();
  const Point w = f.show("w", f.resolvent(frame.apply(c.x) / penalty, 1 / penalty));
  return equal(g.show("p", g.resolvent(c.x, c.step)), c.x - c.step * frame.image(Oracle::adjoint, w))
      .beside(norm(c.x));
}

Comparison sum_rule(Probes subjects, const Case& c) {
  const Probe& whole = subjects[0];
  const Probe& f = subjects[1];
  const Probe& g = subjects[2];
  // ∂f + ∂g ⊂ ∂(f + g), with u from the prox, which reaches every subgradient at a kink.
  const GraphPoint pair = f.graph_by_resolvent(c.x, c.step);
  const Point p = f.show("p", pair.point);
  const Point slope = f.show("u", pair.image) + f.show("r", some_subgradient(g, p));
  const Real at_p = whole.value(p, slope.length());
  Comparison inside = for_all(rivals(f, c, p), [&](const Point& z) {
    return whole.value(f.show("z", z)) >= at_p + dot(slope, whole.tolerated(z) - p);
  });
  if (inside.violated()) return inside;
  // And the subgradient of the sum splits: what g leaves of it is one of f.
  const Point rest = f.show("s", some_subgradient(whole, p.exact())) - some_subgradient(g, p.exact());
  return inside & equal(f.resolvent(p.exact() + c.step * rest, c.step), p)
                      .saying("s ∈ ∂(f + g)(p), but s − r is not in ∂f(p)");
}

Comparison chain_rule(Probes subjects, const Case& c) {
  const Probe& whole = subjects[0];
  const Probe& f = subjects[1];
  const Probe& a = subjects[2];
  const Point z = f.show("z", mix(c.x, c.y, c.weight).exact());
  const Point u = f.show("u", f.apply(a.apply(c.x)));
  const Point pulled = a.image(Oracle::adjoint, u);
  // Each side's subgradient is judged by the values of the other.
  return (whole.value(z) >= whole.value(c.x, pulled.length()) + dot(pulled, z - c.x)) &
         (f.value(a.apply(z)) >=
          f.value(a.apply(c.x), u.length()) + dot(f.show("s", whole.apply(c.x)), z - c.x))
             .saying("s is the gradient of f∘A, but f(Az) ≥ f(Ax) + ⟨s, z − x⟩ fails");
}

/// What the rule makes, its parts, and its matrix if it has one.
std::vector<Subject> rule_and_parts(const Instance& instance, std::string_view rule) {
  require(instance.size() == 1 && instance[0].entry == rule, "this law takes one {}", rule);
  const Entry& entry = find_entry(rule);
  const Arguments given(entry, instance[0]);
  std::vector<Subject> subjects = given.parts(1, instance[0].parts.size());
  subjects.insert(subjects.begin(), build(instance[0]));
  if (std::ranges::count(entry.parameters, "matrix", &ParameterInfo::name) > 0)
    subjects.push_back(matrix_as_subject(given.matrix("matrix")));
  return subjects;
}

std::vector<Subject> build_blocks(const Instance& instance) {
  std::vector<Subject> subjects = rule_and_parts(instance, "separable-sum");
  if (!subjects[0].has(Oracle::value) || !subjects[0].has(Oracle::prox))
    throw UnsuitedInstance("every part must have value and prox");
  const Vector sizes = Arguments(find_entry("separable-sum"), instance[0]).vector("sizes");
  for (std::size_t i = 1; i < subjects.size(); ++i) {
    Description block = subjects[i].description();
    block.dimension = static_cast<Index>(sizes[static_cast<Index>(i) - 1]);
    subjects[i] = subjects[i].described_as(std::move(block));
  }
  return subjects;
}

std::vector<Subject> build_frame(const Instance& instance) {
  std::vector<Subject> subjects = rule_and_parts(instance, "tight-frame");
  require_convex_with(subjects[1], {Oracle::prox, Oracle::conjugate_prox});
  if (subjects[1].description().derived.contains(Oracle::conjugate_prox))
    throw UnsuitedInstance("the two proxes must be independent");
  return subjects;
}

std::vector<Subject> build_two_terms(const Instance& instance) {
  std::vector<Subject> subjects = rule_and_parts(instance, "sum");
  if (subjects.size() != 3 || !has_derivative(subjects[0]))
    throw UnsuitedInstance("the sum must have two terms with subgradients");
  require_convex_with(subjects[0], {Oracle::value});
  require_convex_with(subjects[1], {Oracle::prox});
  return subjects;
}

std::vector<Subject> build_chain(const Instance& instance) {
  std::vector<Subject> subjects = rule_and_parts(instance, "linear-composition");
  require_convex_with(subjects[0], {Oracle::value, Oracle::gradient});
  return subjects;
}

/// The property on random instances of the rule that is its subject.
Property over_its_rule(Property property) {
  property.draw = [&entry = find_entry(property.subject)](Source& source, Index n) {
    return Instance{draw_recipe(entry, source, n)};
  };
  return property;
}

}  // namespace

std::vector<Relation> rule_relations() {
  return {
      {over_its_rule({.subject = "separable-sum",
                      .law = "separable-prox",
                      .statement = "each block of p = prox(x, t) minimises fᵢ + ‖· − xᵢ‖²/2t",
                      .inputs = "x y step weight",
                      .check = separable_prox,
                      .build = build_blocks}),
       "a separable sum of functions with value and prox"},
      {over_its_rule(
           {.subject = "tight-frame",
            .law = "conjugate-composition-prox",
            .statement =
                "prox(x, t) = x − tAw  for the function f*∘Aᵀ, where w minimises f(w) − ⟨x, Aw⟩ + (t/2)‖Aw‖²",
            .inputs = "x step",
            .check = conjugate_composition_prox,
            .build = build_frame}),
       "a convex function with independent prox and conjugate_prox, and a matrix with AᵀA = νI"},
      {over_its_rule({.subject = "sum",
                      .law = "sum-rule",
                      .statement = "u + r ∈ ∂(f + g)(p)  for u ∈ ∂f(p) and r ∈ ∂g(p), and every subgradient "
                                   "of the sum splits so",
                      .inputs = "x y step weight",
                      .check = sum_rule,
                      .build = build_two_terms}),
       "two convex functions with values and subgradients, the first with a prox and the second finite"},
      {over_its_rule({.subject = "linear-composition",
                      .law = "chain-rule",
                      .statement = "∂(f∘A)(x) = Aᵀu  for u = ∇f(Ax)",
                      .inputs = "x y weight",
                      .check = chain_rule,
                      .build = build_chain}),
       "a smooth convex function with value and gradient, and a matrix"},
  };
}

}  // namespace firmly::detail
