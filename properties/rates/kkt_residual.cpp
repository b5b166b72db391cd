#include <firmly/properties/rates/kkt_residual.hpp>
#include <firmly/properties/rates/method_laws.hpp>
#include <firmly/properties/rates/planting.hpp>
#include <firmly/solvers/solve.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_map.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// The lasso from catalogue entries, with radii that also bound the rounding of the code under test.
class ReferenceLasso {
 public:
  explicit ReferenceLasso(const PlantedLasso& planted)
      : misfit_(least_squares(Matrix(planted.data.features), planted.data.targets)),
        penalty_(l1_norm(planted.lambda)),
        lambda_(planted.lambda),
        matrix_norm_(planted.data.features.norm()),
        target_norm_(planted.data.targets.norm()) {}

  /// The dual value is made of products of the same sizes, and so has the same radius.
  Real objective(const Vector& x) const {
    const double value = misfit_.value(x) + penalty_.value(x);
    const double error = residual_error(x);
    return {value, (std::sqrt(2 * misfit_.value(x)) + error) * error + misfit_.accuracy().relative * value};
  }

  /// ‖x − prox(x − ∇f(x))‖∞, which vanishes exactly at the solutions.
  Real stationarity(const Vector& x) const {
    Vector gradient(x.size());
    Vector moved(x.size());
    misfit_.gradient(x, gradient);
    penalty_.prox(x - gradient, 1, moved);
    const double error =
        penalty_.accuracy().radius(Oracle::prox, 1, x.norm() + gradient.norm(), moved.norm());
    return {(x - moved).lpNorm<Eigen::Infinity>(), gradient_error(x) + error};
  }

  /// Zero. An error δ in the gradient scales the dual point by up to 1 − δ/λ, which opens this much of a gap.
  Real gap_at_solution(const Vector& x) const {
    const double error = gradient_error(x);
    return {0, 2 * objective(x).radius + 2 * error * x.lpNorm<1>() +
                   std::pow(error / lambda_, 2) * misfit_.value(x)};
  }

 private:
  double residual_error(const Vector& x) const {
    return misfit_.accuracy().relative * (matrix_norm_ * x.norm() + target_norm_);
  }
  double gradient_error(const Vector& x) const { return matrix_norm_ * residual_error(x); }

  Function misfit_, penalty_;
  double lambda_, matrix_norm_, target_norm_;
};

/// The rows of the data as a subject, so that they set the lengths of a case and shrink with it.
std::vector<Subject> build_lasso_rows(const Instance& instance) {
  require(instance.size() == 1 && instance.front().entry == "rows",
          "the instance of a lasso is rows(matrix=…)");
  const Entry signature{.name = "rows", .parameters = {{"matrix", "a list of rows"}}};
  const Matrix matrix = Arguments(signature, instance.front()).matrix("matrix");
  require_finite("rows", "matrix", matrix);
  return {make_linear_map({.name = "rows",
                           .dimension = matrix.cols(),
                           .output_dimension = matrix.rows(),
                           .apply = [matrix](ConstVectorRef x, VectorRef out) { out.noalias() = matrix * x; },
                           .accuracy = {.max_abs = 1e4}})};
}

Matrix matrix_of(const Subject& linear, Index rows, Index columns) {
  Matrix matrix(rows, columns);
  for (Index j = 0; j < columns; ++j) linear.call(Oracle::apply, Vector::Unit(columns, j), 0, matrix.col(j));
  return matrix;
}

Comparison kkt_residual(const LassoMaker& make, const Probe& rows, const Case& c) {
  const PlantedLasso planted =
      plant_lasso(matrix_of(rows.subject(), c.v.size(), c.x.size()), c.v.value(), c.y.value(), c.step);
  rows.show("x*", Point(planted.x));
  const ProblemPtr problem = make("planted", planted.data, planted.lambda);
  const ReferenceLasso reference(planted);
  const Real least = reference.objective(planted.x);

  const Kkt at_solution = problem->kkt({.x = planted.x});
  const Real no_residual(0, reference.stationarity(planted.x).radius);
  const Comparison vanishes =
      equal(at_solution.primal.norm + at_solution.dual.norm, no_residual).saying("a residual remains at x*") &
      equal(at_solution.gap(), reference.gap_at_solution(planted.x)).saying("a gap remains at x*");

  const Kkt away = problem->kkt({.x = c.x.value()});
  const Real value = reference.objective(c.x.value());
  const Comparison remains =
      equal(away.objective, value).saying("the objective at x is wrong") &
      equal(away.dual.norm, reference.stationarity(c.x.value())).saying("the residual at x is wrong") &
      (Real(away.gap(), value.radius) >= value - least).saying("the gap at x is less than F(x) − F(x*)");

  const SolveOptions options{.iteration_limit = 300};
  const Answer answer = solve(*problem, options);
  if (answer.reason != StopReason::converged) return vanishes & remains;
  const Real reached = reference.objective(answer.point.x);
  const Real promised(options.tolerance * std::max(1.0, reached.value), reached.radius);
  return vanishes & remains & (reached - least <= promised).saying("an answer that is called optimal is not");
}

}  // namespace

Property lasso_kkt_property(LassoMaker make) {
  const MethodLaw& law = find_method_law("kkt-residual");
  return {.subject = "lasso",
          .law = law.name,
          .statement = law.statement,
          .inputs = "x y v step",
          .check = [make = std::move(make)](std::span<const Probe> probes,
                                            const Case& c) { return kkt_residual(make, probes.front(), c); },
          .draw =
              [](Source& source, Index n) {
                const Matrix matrix = source.real_matrix(source.integer(1, n + 3), n);
                return Instance{Recipe{.entry = "rows", .parameters = {{"matrix", matrix}}}};
              },
          .build = build_lasso_rows};
}

}  // namespace firmly::detail
