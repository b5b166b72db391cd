// The classes whose data are bounds or payoffs, which are set where the chosen solution needs them.

#include <firmly/problems/classes/matrix_game.hpp>
#include <firmly/problems/classes/max_entropy.hpp>
#include <firmly/problems/classes/water_filling.hpp>
#include <firmly/problems/programs/quadratic_problem.hpp>
#include <firmly/properties/problems/planted_problem.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/structure.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// The seed, with its first entry replaced if none is positive.
Vector with_a_positive_entry(Vector seed) {
  if (seed.maxCoeff() < 1e-100) seed[0] = 1;
  return seed;
}

QuadraticProgram with_program_bounds(QuadraticProgram program, const Vector& lower, const Vector& upper) {
  const Index m = program.matrix.rows();
  program.row_lower = lower.head(m);
  program.row_upper = upper.head(m);
  program.lower = lower.tail(lower.size() - m);
  program.upper = upper.tail(upper.size() - m);
  return program;
}

}  // namespace

/// A stacks the rows on the identity. In turn a constraint is one-sided, slack, a range and an equation, and
/// the sign of its seed says which side counts. The cost balances the multipliers.
PlantedProblem plant_program(std::string_view kind, const ProblemSeeds& seeds) {
  const Index m = seeds.matrix.rows();
  const Index n = seeds.matrix.cols();
  const bool has_objective = kind != "feasibility";
  PlantedProblem planted{.a = Matrix(m + n, n),
                         .x = seeds.of_columns,
                         .v = repeated_to(seeds.of_rows, m + n),
                         .sense = has_objective && seeds.has_option() ? -1.0 : 1.0,
                         .has_inexact_dual = true};
  planted.a.topRows(m) = seeds.matrix;
  planted.a.bottomRows(n).setIdentity();
  Vector lower = planted.a * planted.x;
  Vector upper = lower;
  planted.offset = lower.norm() + planted.v.norm() + seeds.weight;
  const std::array<double, 4> room_behind{infinity, infinity, seeds.weight, 0};
  for (Index i = 0; i < m + n; ++i) {
    const auto turn = static_cast<std::size_t>(i % 4);
    const double side = planted.v[i] < 0 ? -1 : 1;
    (side > 0 ? lower : upper)[i] -= side * room_behind.at(turn);
    if (turn == 1) (side > 0 ? upper : lower)[i] += std::exchange(planted.v[i], 0);
  }
  if (!has_objective) planted.v.setZero();

  const Matrix root = kind == "qp" ? seeds.matrix : Matrix::Zero(1, n);
  const Matrix hessian = gram(root);
  QuadraticProgram program{.name = "planted",
                           .hessian = as_sparse(hessian),
                           .cost = planted.a.transpose() * planted.v,
                           .constant = has_objective ? seeds.weight : 0,
                           .matrix = as_sparse(seeds.matrix),
                           .maximises = planted.sense < 0};
  program.cost = -(program.cost + Vector(hessian * planted.x));
  planted.f = {
      .function = tilted(least_squares(root, Vector::Zero(root.rows())), program.cost, program.constant),
      .slope = program.cost.norm()};
  planted.g.domain = box(lower, upper);
  planted.with_moved_bounds = [name = std::string(kind), program, lower, upper,
                               v = planted.v](const Vector& shift) {
    return MovedProblem{quadratic_problem(name, with_program_bounds(program, lower + shift, upper + shift)),
                        v};
  };
  planted.problem = planted.with_moved_bounds(Vector::Zero(m + n)).problem;
  return planted;
}

/// The seed is the depth of the water over each floor, and negative where the floor is dry.
PlantedProblem plant_water_filling(std::string_view /*kind*/, const ProblemSeeds& seeds) {
  const Vector depths = with_a_positive_entry(seeds.of_columns);
  const double level = depths.maxCoeff() + seeds.weight;
  const Vector gains = (level - depths.array()).inverse();
  const double budget = depths.cwiseMax(0).sum();
  const Vector v = Vector::Constant(1, 1 / level);
  return {.problem = water_filling("planted", {gains, budget}),
          .f = {negative_log1p(gains), nonnegative_orthant(), gains.norm()},
          .g = {.domain = box(-infinity, budget)},
          .a = Matrix::Ones(1, depths.size()),
          .x = depths.cwiseMax(0),
          .v = v,
          .sense = -1,
          .offset = budget + level,
          .with_moved_bounds = [=](const Vector& shift) {
            const double moved = budget + shift[0];
            return moved > 0 ? MovedProblem{water_filling("moved", {gains, moved}), v} : MovedProblem{};
          }};
}

/// A positive seed is a multiplier, and a negative one a slack. The solution is their Gibbs law.
PlantedProblem plant_max_entropy(std::string_view /*kind*/, const ProblemSeeds& seeds) {
  const Vector v = seeds.of_rows.cwiseMax(0);
  const Vector exponents = -Vector(seeds.matrix.transpose() * v);
  Vector p(exponents.size());
  log_sum_exp().gradient(exponents, p);
  const Vector bounds = Vector(seeds.matrix * p) + (v - seeds.of_rows);
  const auto moved = [moments = as_sparse(seeds.matrix), bounds, v](const Vector& shift) {
    return MovedProblem{max_entropy("planted", {moments, bounds + shift}), v};
  };
  // A probability that is off by ε moves the entropy by ε ln(1/ε).
  return {.problem = moved(Vector::Zero(v.size())).problem,
          .f = {negative_entropy(), simplex(), -std::log(ulp)},
          .g = {.domain = box(-infinity, bounds)},
          .a = seeds.matrix,
          .x = p,
          .v = v,
          .sense = -1,
          .offset = 1 + bounds.norm(),
          .measures_stationarity = false,
          .with_moved_bounds = moved};
}

/// A positive seed is a share of a mixture, and a negative one what that move would lose. A constant is added
/// to each row and each column, so that it does.
PlantedProblem plant_matrix_game(std::string_view /*kind*/, const ProblemSeeds& seeds) {
  const Vector of_columns = with_a_positive_entry(seeds.of_columns);
  const Vector of_rows = with_a_positive_entry(seeds.of_rows);
  PlantedProblem planted{.f = {.domain = simplex(), .slope = 1},
                         .g = {.function = maximum(), .slope = 1},
                         .a = seeds.matrix,
                         .x = of_columns.cwiseMax(0) / of_columns.cwiseMax(0).sum(),
                         .v = of_rows.cwiseMax(0) / of_rows.cwiseMax(0).sum(),
                         .offset = 1 + seeds.matrix.norm(),
                         .measures_stationarity = false};
  const double value = seeds.has_option() ? -seeds.weight : seeds.weight;
  for (Index i = 0; i < of_rows.size(); ++i)
    planted.a.row(i).array() += value + std::min(of_rows[i], 0.0) - planted.a.row(i).dot(planted.x);
  for (Index j = 0; j < of_columns.size(); ++j)
    planted.a.col(j).array() += value - std::min(of_columns[j], 0.0) - planted.a.col(j).dot(planted.v);
  planted.problem = matrix_game("planted", as_sparse(planted.a));
  return planted;
}

}  // namespace firmly::detail
