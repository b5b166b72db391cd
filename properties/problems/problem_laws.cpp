#include <firmly/properties/problems/problem_laws.hpp>
#include <firmly/solvers/solve.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// How far the points of a law lie from the solution, toward those of the case.
constexpr std::array shares_of_the_way{1.0, 0x1p-10};

/// A NaN would decide nothing.
Comparison is_a_number(const Kkt& kkt) {
  const bool has_nan = std::isnan(kkt.objective + kkt.primal.relative() + kkt.dual.relative()) ||
                       std::isnan(kkt.dual_objective);
  return has_nan ? Comparison::failure("the judgement of a finite point holds a NaN") : Comparison();
}

Comparison weak_duality(const ProblemView& view, const Case& c) {
  const PlantedProblem& planted = view.planted();
  const Real least = view.judged(planted.x, planted.v).objective;
  return for_all(shares_of_the_way, [&](double share) {
    const Vector x = view.toward(c.x.value(), share);
    const Vector anywhere = planted.v + share * repeated_to(c.x.value(), planted.v.size());
    const std::array multipliers{view.graph_point(c.v.value(), share).v, anywhere, planted.v,
                                 planted.problem->multipliers_for(x)};
    return for_all(multipliers, [&](const Vector& v) {
      const BoundedKkt said = view.judged(x, v);
      const Comparison below_optimum =
          is_a_number(said.raw) &
          (said.lower_bound <= least).saying("a dual value exceeds the objective at x*");
      if (view.trespass(x).length() > 0) return Comparison(below_optimum);
      return below_optimum & (said.lower_bound <= said.objective).saying("a dual value exceeds that at x");
    });
  });
}

Comparison strong_duality(const ProblemView& view, const Case& /*c*/) {
  const BoundedKkt said = view.judged(view.planted().x, view.planted().v);
  return is_a_number(said.raw) &
         equal(said.objective, view.optimum()).saying("the objective at x* is wrong") &
         equal(said.dual_objective, view.optimum()).saying("the dual value at v* is not the optimum");
}

Comparison vanishes_at_solution(const ProblemView& view) {
  const BoundedKkt said = view.judged(view.planted().x, view.planted().v);
  return is_a_number(said.raw) & equal(said.primal_residual, 0).saying("a primal residual remains at x*") &
         equal(said.dual_residual, 0).saying("a dual residual remains at x* and v*") &
         equal(said.objective, said.dual_objective).saying("a gap remains at x* and v*");
}

/// From x* alone, to the usual tolerance. A search that falls short has claimed nothing.
Comparison vanishes_without_multipliers(const ProblemView& view) {
  const PlantedProblem& planted = view.planted();
  const BoundedKkt said = view.judged(planted.x, planted.problem->multipliers_for(planted.x));
  if (planted.searches_for_multipliers) return is_a_number(said.raw);
  const double tolerance = SolveOptions().tolerance;
  const Real allowed_gap = tolerance * std::max(1.0, std::abs(said.raw.objective));
  return is_a_number(said.raw) &
         (said.dual_residual <= tolerance * (1 + said.raw.dual.largest_term))
             .saying("the multipliers found for x* leave a residual") &
         (abs(said.objective - said.dual_objective) <= allowed_gap)
             .saying("the multipliers found for x* leave a gap");
}

/// No term of a constraint exceeds `terms`. On a simplex the errors of a sign and of the sum add up.
Comparison shows_infeasibility(const ProblemView& view, const Vector& x, const BoundedKkt& said) {
  const Vector inside = view.planted().f.nearest(x);
  const double terms = view.image_size(x) + x.lpNorm<1>();
  const Real admitted(said.raw.primal.relative() * (1 + terms), said.primal_residual.radius);
  const Point outside = Point(x) - Point(inside, said.primal_residual.radius);
  const auto is_admitted = [&](const Point& miss, double parts) {
    return (Real(miss.value().lpNorm<Eigen::Infinity>(), miss.radius()) <= parts * admitted)
        .saying("the primal residual hides a violated constraint");
  };
  return outside.length() > outside.radius() ? is_admitted(outside, 2) : is_admitted(view.trespass(x), 1);
}

Comparison remains_away(const ProblemView& view, const Case& c, double share) {
  const PlantedProblem& planted = view.planted();
  const Vector x = view.toward(c.x.value(), share);
  const Vector v = planted.g.gradient(view.image(x).value()).value_or(view.graph_point(c.v.value(), share).v);
  const BoundedKkt said = view.judged(x, v);
  const Comparison all = is_a_number(said.raw) &
                         equal(said.objective, view.objective(x)).saying("the objective at x is wrong") &
                         (said.objective - said.lower_bound >= view.objective(x) - view.optimum())
                             .saying("the gap at x is less than F(x) − F(x*)") &
                         shows_infeasibility(view, x, said);
  if (!planted.measures_stationarity) return Comparison(all);
  return all & (said.dual_residual >= view.stationarity(x, v)).saying("the dual residual at x is too small") &
         (Real(said.raw.dual.largest_term) <= Real(view.pull_size(x, v), said.dual_residual.radius))
             .saying("the dual residual is set beside a term that it does not have");
}

/// A run that ends at its limit has claimed nothing.
Comparison answer_is_optimal(const ProblemView& view) {
  const SolveOptions options{.iteration_limit = 300};
  const Answer answer = solve(*view.planted().problem, options);
  if (answer.certificate) return Comparison::failure("a problem with a solution is said to have none");
  if (answer.reason != StopReason::converged) return {};
  const BoundedKkt said = view.judged(answer.point.x, answer.point.multipliers);
  const Real promised = options.tolerance * std::max(1.0, std::abs(said.raw.objective));
  return (said.objective - view.optimum() <= promised + (said.dual_objective - said.lower_bound))
      .saying("an answer that is called optimal is not");
}

Comparison kkt_residual(const ProblemView& view, const Case& c) {
  const Vector anywhere = repeated_to(c.x.value(), view.planted().x.size());
  return vanishes_at_solution(view) & vanishes_without_multipliers(view) &
         for_all(shares_of_the_way, [&](double share) { return remains_away(view, c, share); }) &
         shows_infeasibility(view, anywhere, view.judged(anywhere, view.planted().v)) &
         answer_is_optimal(view);
}

/// The Lagrangian is made from the class's objective, and its value at the saddle is the class's dual value.
Comparison saddle_point(const ProblemView& view, const Case& c) {
  const PlantedProblem& planted = view.planted();
  const BoundedKkt at_saddle = view.judged(planted.x, planted.v);
  const SlopeAt solution{view.image(planted.x).value(), planted.v};
  return for_all(shares_of_the_way, [&](double share) {
    const Vector x = view.toward(c.x.value(), share);
    const SlopeAt other = view.graph_point(c.v.value(), share);
    const Real other_v = at_saddle.objective + view.lagrangian_excess(planted.x, other);
    const Real other_x = view.judged(x, planted.v).objective + view.lagrangian_excess(x, solution);
    return (other_v <= at_saddle.dual_objective).saying("L(x*, v) exceeds L(x*, v*)") &
           (at_saddle.dual_objective <= other_x).saying("L(x, v*) is below L(x*, v*)");
  });
}

/// The bounds move by δ = A(x − x*), which makes x feasible, so that V(δ) is at most its objective. An
/// inexact dual value may count the terms of ⟨v*, δ⟩ by their sizes.
Comparison multiplier_sensitivity(const ProblemView& view, const Case& c) {
  const PlantedProblem& planted = view.planted();
  return for_all(shares_of_the_way, [&](double share) {
    const Vector x = view.toward(c.x.value(), share);
    const Point shift = view.image(x) - view.image(planted.x);
    const MovedProblem moved = planted.with_moved_bounds(shift.value());
    if (!moved.problem) return Comparison();
    const Real tangent = view.optimum() - dot(Point(planted.v), shift);
    const Real lowest =
        view.optimum() - dot(Point(planted.v.cwiseAbs()), Point(shift.value().cwiseAbs(), shift.radius()));
    const BoundedKkt feasible = view.judged(*moved.problem, x, moved.multipliers);
    const Real dual = view.judged(*moved.problem, planted.x, moved.multipliers).dual_objective +
                      Real(0, feasible.dual_objective.radius);
    return equal(feasible.primal_residual, 0).saying("x is not feasible for the bounds that moved with it") &
           (feasible.objective >= tangent).saying("V(δ) is below V(0) − ⟨v*, δ⟩") &
           ((dual <= tangent) & (dual >= (planted.has_inexact_dual ? lowest : tangent)))
               .saying("under the moved bounds the dual value at v* is not V(0) − ⟨v*, δ⟩");
  });
}

}  // namespace

const std::vector<ProblemLaw>& problem_laws() {
  static const std::vector<ProblemLaw> all{
      {"weak-duality", "any dual value ≤ any primal value", weak_duality},
      {"strong-duality", "the primal and the dual value are equal at a solution and its multipliers",
       strong_duality},
      {"kkt-residual", "the KKT residuals and the gap vanish at a solution, and not away from it",
       kkt_residual},
      {"saddle-point", "L(x*, v) ≤ L(x*, v*) ≤ L(x, v*), for L(x, v) = f(x) + ⟨v, Ax⟩ − g*(v)", saddle_point},
      {"multiplier-sensitivity",
       "V(δ) ≥ V(0) − ⟨v*, δ⟩ for the optimal value V under bounds that move by δ, and the right side is the "
       "dual value at v*",
       multiplier_sensitivity, true}};
  return all;
}

}  // namespace firmly::detail
