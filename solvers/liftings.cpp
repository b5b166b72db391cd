#include <firmly/solvers/liftings.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/sparse.hpp>
#include <firmly/theory/operator_view.hpp>
#include <firmly/theory/structure.hpp>

#include <algorithm>
#include <array>

namespace firmly::detail {
namespace {

OperatorView view_of(const Subject& part) { return view_as_operator(part.description()); }

bool is_smooth(const Subject& part) { return view_of(part).forward && view_of(part).cocoercive; }

void resolve(const Subject& part, ConstVectorRef x, double step, VectorRef out) {
  part.call(view_of(part).resolvent.value_or(Oracle::prox), x, step, out);
}

/// f(x) + h(x) + g(Ax), in which f and g have a prox and h is smooth.
struct Composite {
  Index n = 0;
  Index m = 0;
  Subject f = zero_function();
  std::optional<Subject> h{};
  LinearMap a = identity_map();
  Subject g = zero_function();
};

/// Linear constraints become the indicator of a box.
Splitting without_constraints(Splitting splitting) {
  if (splitting.goal != Goal::linear_constraints) return splitting;
  Vector lower = splitting.target;
  lower.tail(splitting.inequalities).setConstant(-infinity);
  splitting.parts.push_back({"g", box(lower, splitting.target)});
  return {splitting.dimension, std::move(splitting.parts), splitting.curvature};
}

std::optional<Composite> as_composite(const Splitting& given) {
  const Splitting splitting = without_constraints(given);
  if (splitting.goal != Goal::zero || splitting.linear_map("A") == nullptr || splitting.terms("g") != 1 ||
      splitting.target.size() > 0 || !view_of(splitting.part("g")).resolvent)
    return std::nullopt;
  Composite form{.n = splitting.dimension,
                 .m = splitting.rows(),
                 .a = LinearMap(splitting.part("A")),
                 .g = splitting.part("g")};
  std::vector<Subject> terms;
  for (const Part& part : splitting.parts) {
    if (part.name != "A" && part.name != "g") terms.push_back(part.subject);
  }
  std::ranges::stable_partition(terms, is_smooth);
  if (!terms.empty() && view_of(terms.back()).resolvent) {
    form.f = terms.back();
    terms.pop_back();
  }
  if (terms.size() > 1 || !std::ranges::all_of(terms, is_smooth)) return std::nullopt;
  if (!terms.empty()) form.h = terms.front();
  return form;
}

/// f(x) + g(y), or f(x) + g*(v).
Function side_by_side(const Composite& form, bool conjugated) {
  const auto prox = [form, conjugated, scaled = Vector(form.m)](ConstVectorRef z, double step,
                                                                VectorRef out) mutable {
    resolve(form.f, z.head(form.n), step, out.head(form.n));
    if (!conjugated) return resolve(form.g, z.tail(form.m), step, out.tail(form.m));
    scaled = z.tail(form.m) / step;
    resolve(form.g, scaled, 1 / step, out.tail(form.m));
    out.tail(form.m) = step * (scaled - out.tail(form.m));
  };
  return make_function({.name = "side-by-side", .dimension = form.n + form.m, .prox = prox});
}

Recovery first_entries(Index n, Index m) {
  return [n, m](const Candidate& point) {
    const bool has_multipliers = point.multipliers.size() >= m;
    return Candidate{.x = point.x.head(n), .multipliers = point.multipliers.tail(has_multipliers ? m : 0)};
  };
}

std::optional<Formulation> as_it_is(const Splitting& splitting) { return Formulation{splitting}; }

std::optional<Formulation> constraints_as_term(const Splitting& splitting) {
  if (splitting.goal != Goal::linear_constraints) return std::nullopt;
  return Formulation{without_constraints(splitting)};
}

/// A smooth g makes g∘A one more term on x.
std::optional<Formulation> by_chain_rule(const Splitting& splitting) {
  const std::optional<Composite> form = as_composite(splitting);
  if (!form || form->h || !is_smooth(form->g)) return std::nullopt;
  const auto gradient = [a = form->a, g = Function(form->g), image = Vector(form->m),
                         slope = Vector(form->m)](ConstVectorRef x, VectorRef out) mutable {
    a.apply(x, image);
    g.gradient(image, slope);
    a.adjoint(slope, out);
  };
  const double smooth = form->g.claims().smooth.value_or(0) * std::pow(form->a.claims().norm.value_or(0), 2);
  const Function chained =
      make_function({.name = "chained", .gradient = gradient, .claims = {.smooth = smooth}});
  return Formulation{{form->n, {{"", chained}, {"", form->f}}}, first_entries(form->n, 0)};
}

/// The first of several terms on x becomes g, with A = I.
std::optional<Formulation> through_identity(const Splitting& splitting) {
  if (splitting.goal != Goal::zero || splitting.parts.size() < 2 ||
      splitting.terms("") != splitting.parts.size())
    return std::nullopt;
  Splitting lifted = splitting;
  const auto first = std::ranges::find_if(
      lifted.parts, [](const Part& part) { return view_of(part.subject).resolvent.has_value(); });
  if (first == lifted.parts.end()) return std::nullopt;
  first->name.push_back('g');
  lifted.parts.push_back({"A", identity_map()});
  return Formulation{std::move(lifted)};
}

/// The finite functions among the terms on x become one, for gradient or subgradient steps.
std::optional<Formulation> merged(const Splitting& splitting) {
  if (splitting.goal != Goal::zero || splitting.terms("") != splitting.parts.size()) return std::nullopt;
  Splitting lifted{.dimension = splitting.dimension};
  std::vector<Function> functions;
  for (const Part& part : splitting.parts) {
    if (!part.subject.has(Oracle::value) ||
        !(part.subject.has(Oracle::subgradient) || is_smooth(part.subject))) {
      lifted.parts.push_back(part);
    } else {
      functions.emplace_back(part.subject);
    }
  }
  if (functions.size() < 2) return std::nullopt;
  lifted.parts.insert(lifted.parts.begin(), {"", sum(functions)});
  return Formulation{std::move(lifted)};
}

/// On (x, y): the graph y = Ax, h(x), and f(x) + g(y).
std::optional<Formulation> on_the_graph(const Splitting& splitting) {
  const std::optional<Composite> form = as_composite(splitting);
  if (!form || !has_matrix(form->a, form->n)) return std::nullopt;
  const Index n = form->n;
  const Index m = form->m;
  const auto project = [a = form->a, n, m, solver = LinearSolver(), right_side = Vector(n)](
                           ConstVectorRef z, double /*step*/, VectorRef out) mutable {
    if (!solver) solver = factor_shifted(gram(matrix_of(a, n)), 1);
    a.adjoint(z.tail(m), right_side);
    right_side += z.head(n);
    solver(right_side, out.head(n));
    a.apply(out.head(n), out.tail(m));
  };
  Splitting lifted{
      n + m,
      {{"", make_function({.name = "graph", .prox = project})}, {"", side_by_side(*form, false)}},
      splitting.curvature};
  if (form->h) {
    const auto gradient = [h = Function(*form->h), n, m](ConstVectorRef z, VectorRef out) {
      h.gradient(z.head(n), out.head(n));
      out.tail(m).setZero();
    };
    lifted.parts.push_back({"", make_function({.name = "smooth-term",
                                               .gradient = gradient,
                                               .claims = {.smooth = form->h->claims().smooth}})});
  }
  return Formulation{std::move(lifted), first_entries(n, m)};
}

/// On (x, v): the Lipschitz operator (∇h(x) + Aᵀv, −Ax), and f(x) + g*(v).
std::optional<Formulation> as_saddle_operator(const Splitting& splitting) {
  const std::optional<Composite> form = as_composite(splitting);
  if (!form) return std::nullopt;
  const Index n = form->n;
  const Index m = form->m;
  const auto apply = [a = form->a, h = form->h, n, m, slope = Vector(n)](ConstVectorRef z,
                                                                         VectorRef out) mutable {
    a.adjoint(z.tail(m), out.head(n));
    a.apply(z.head(n), out.tail(m));
    out.tail(m) *= -1;
    if (!h) return;
    h->call(Oracle::gradient, z.head(n), 0, slope);
    out.head(n) += slope;
  };
  const double lipschitz =
      form->a.claims().norm.value_or(0) + (form->h ? form->h->claims().smooth.value_or(0) : 0);
  const Operator field =
      make_operator({.name = "saddle", .apply = apply, .claims = {.lipschitz = lipschitz}});
  return Formulation{{n + m, {{"", field}, {"", side_by_side(*form, true)}}}, [n, m](const Candidate& point) {
                       return Candidate{.x = point.x.head(n), .multipliers = point.x.tail(m)};
                     }};
}

/// On (x, y): f(x) + g(y) subject to Ax − y = 0.
std::optional<Formulation> with_slack(const Splitting& splitting) {
  const std::optional<Composite> form = as_composite(splitting);
  if (!form || form->h) return std::nullopt;
  const Index n = form->n;
  const Index m = form->m;
  const LinearMap difference =
      make_linear_map({.name = "slack",
                       .dimension = n + m,
                       .output_dimension = m,
                       .apply =
                           [a = form->a, n, m](ConstVectorRef z, VectorRef out) {
                             a.apply(z.head(n), out);
                             out -= z.tail(m);
                           },
                       .adjoint =
                           [a = form->a, n, m](ConstVectorRef v, VectorRef out) {
                             a.adjoint(v, out.head(n));
                             out.tail(m) = -v;
                           },
                       .claims = {.norm = std::hypot(form->a.claims().norm.value_or(0), 1)}});
  return Formulation{{.dimension = n + m,
                      .parts = {{"", side_by_side(*form, false)}, {"A", difference}},
                      .curvature = splitting.curvature,
                      .goal = Goal::linear_constraints,
                      .target = Vector::Zero(m)},
                     first_entries(n, m)};
}

/// Each of a few linear constraints as a function, and an equation as two.
std::optional<Formulation> row_by_row(const Splitting& splitting) {
  const Index n = splitting.dimension;
  const Index m = splitting.rows();
  if (splitting.goal != Goal::linear_constraints || m * n > 1'000'000) return std::nullopt;
  const Index equations = m - splitting.inequalities;
  Splitting lifted = splitting;
  std::erase_if(lifted.parts, [](const Part& part) { return part.name == "A"; });
  lifted.goal = Goal::smooth_constraints;
  lifted.inequalities = 0;
  lifted.target.conservativeResize(m + equations);
  lifted.target.tail(equations) = -splitting.target.head(equations);
  Vector slope(n);
  for (Index row = 0; row < m + equations; ++row) {
    splitting.part("A").call(Oracle::adjoint, (row < m ? 1.0 : -1.0) * Vector::Unit(m, row % m), 0, slope);
    lifted.parts.push_back({"g", linear_function(slope)});
  }
  return Formulation{std::move(lifted), [m, equations](const Candidate& point) {
                       Candidate recovered{.x = point.x, .multipliers = point.multipliers.head(m)};
                       recovered.multipliers.head(equations) -= point.multipliers.tail(equations);
                       return recovered;
                     }};
}

}  // namespace

std::span<const Lifting> liftings() {
  static constexpr std::array<Lifting, 9> all{
      as_it_is,     constraints_as_term, by_chain_rule, through_identity, merged,
      on_the_graph, as_saddle_operator,  with_slack,    row_by_row};
  return all;
}

}  // namespace firmly::detail
