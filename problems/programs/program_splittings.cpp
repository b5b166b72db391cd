#include <firmly/problems/programs/program_point.hpp>
#include <firmly/problems/programs/program_splittings.hpp>
#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/linear_algebra/sparse.hpp>
#include <firmly/theory/linear_algebra/step_cache.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/structure.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// A set cannot be empty, so crossed bounds give way to a point, which the problem's own judge then rejects.
Set uncrossed_box(Vector lower, Vector upper) {
  for (Index i = 0; i < lower.size(); ++i) {
    if (upper[i] == -HUGE_VAL) upper[i] = 0;
    if (lower[i] == HUGE_VAL) lower[i] = 0;
    lower[i] = std::min(lower[i], upper[i]);
  }
  return box(lower, upper);
}

/// ½⟨x, Qx⟩ + ⟨c, x⟩.
Subject sparse_quadratic(const SparseMatrix& q, const Vector& c) {
  if (q.nonZeros() == 0) return linear_function(c);
  const auto prox = [&c, right_side = Vector(c.size()),
                     factors = StepCache([&q](double step) { return factor_shifted(q, step); })](
                        ConstVectorRef x, double step, VectorRef out) mutable {
    right_side = x - step * c;
    factors.solve(step, right_side, out);
  };
  const auto gradient = [&q, &c](ConstVectorRef x, VectorRef out) {
    out.noalias() = q * x;
    out += c;
  };
  const auto value = [&q, &c](ConstVectorRef x) { return sized_product(q, x).sum.dot(x) / 2 + c.dot(x); };
  const Function function = make_function({.name = "sparse-quadratic",
                                           .dimension = c.size(),
                                           .value = value,
                                           .prox = prox,
                                           .gradient = gradient,
                                           .claims = {.smooth = std::sqrt(squared_norm_bound(q))}});
  return with_matrix(function, [&q](Index /*n*/) { return q; });
}

Formulation with_bounds_as_term(const QuadraticProgram& program) {
  Splitting splitting{.dimension = program.cost.size()};
  const Set bounds = uncrossed_box(program.lower, program.upper);
  if (program.hessian.nonZeros() == 0 && program.matrix.rows() > 0) {
    splitting.parts.push_back({"", tilted(indicator(bounds), program.cost)});
  } else {
    splitting.parts.push_back({"", sparse_quadratic(program.hessian, program.cost)});
    splitting.parts.push_back({"", bounds});
  }
  if (program.matrix.rows() > 0) {
    splitting.parts.push_back({"A", sparse_matrix(program.matrix)});
    splitting.parts.push_back({"g", uncrossed_box(program.row_lower, program.row_upper)});
  }
  return {std::move(splitting)};
}

Set box_of_rows_and_bounds(const QuadraticProgram& program) {
  return uncrossed_box(joined(program.row_lower, program.lower), joined(program.row_upper, program.upper));
}

Formulation with_bounds_as_rows(const QuadraticProgram& program) {
  const Index n = program.cost.size();
  return {{n,
           {{"", sparse_quadratic(program.hessian, program.cost)},
            {"A", sparse_matrix(stacked_rows(program.matrix, sparse_diagonal(Vector::Ones(n))))},
            {"g", box_of_rows_and_bounds(program)}}}};
}

/// The variables are (y, x).
Formulation as_two_sets(const QuadraticProgram& program, Goal goal) {
  const SparseMatrix& a = program.matrix;
  const Index m = a.rows();
  const Index n = a.cols();
  const auto project = [&a, m, n, solver = LinearSolver(), right_side = Vector(n)](ConstVectorRef z,
                                                                                   VectorRef out) mutable {
    if (!solver) solver = factor_shifted(gram(a), 1);
    right_side.noalias() = a.transpose() * z.head(m);
    right_side += z.tail(n);
    solver(right_side, out.tail(n));
    out.head(m).noalias() = a * out.tail(n);
  };
  const Set graph = make_set({.name = "graph", .dimension = m + n, .project = project});
  return {{.dimension = m + n,
           .parts = {{"", graph}, {"", box_of_rows_and_bounds(program)}},
           .goal = goal,
           .target = Vector::Zero(goal == Goal::nearest_point ? m + n : 0)},
          [n](const Candidate& point) { return Candidate{.x = point.x.tail(n)}; }};
}

}  // namespace

SparseMatrix stacked_rows(const SparseMatrix& top, const SparseMatrix& bottom) {
  SparseMatrix both(top.rows() + bottom.rows(), top.cols());
  both.reserve(top.nonZeros() + bottom.nonZeros());
  for (Index j = 0; j < top.cols(); ++j) {
    both.startVec(j);
    for (SparseMatrix::InnerIterator entry(top, j); entry; ++entry)
      both.insertBack(entry.row(), j) = entry.value();
    for (SparseMatrix::InnerIterator entry(bottom, j); entry; ++entry)
      both.insertBack(top.rows() + entry.row(), j) = entry.value();
  }
  both.finalize();
  return both;
}

std::vector<FormulationMaker> program_splittings(const QuadraticProgram& program) {
  return {[&program] { return with_bounds_as_term(program); },
          [&program] { return with_bounds_as_rows(program); }};
}

std::vector<FormulationMaker> two_set_splittings(const QuadraticProgram& program) {
  return {[&program] { return as_two_sets(program, Goal::zero); },
          [&program] { return as_two_sets(program, Goal::nearest_point); }};
}

}  // namespace firmly::detail
