#pragma once

// A problem whose data were built round a chosen solution, beside the same problem in catalogue entries.

#include <firmly/problems/problem.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/set.hpp>

namespace firmly::detail {

/// What a planting is made from.
struct ProblemSeeds {
  Matrix matrix;
  Vector of_columns;  ///< Becomes the solution.
  Vector of_rows;     ///< Becomes the multipliers and the slacks.
  double weight = 1;

  /// Half of the plantings have the option of their class: an intercept, a blur, a maximum.
  bool has_option() const { return matrix.rows() % 2 == 0; }
};

/// A function that is finite on a set, plus the indicator of that set.
struct ReferenceTerm {
  Function function = zero_function();
  std::optional<Set> domain{};
  double slope = 0;  ///< Bounds the length of the gradients, but for what a smooth function gains from 0 on.

  Vector nearest(const Vector& x) const;
  /// The prox and then the projection, which for the terms in use is the prox of the whole.
  Vector resolved(const Vector& x) const;
  /// Absent unless the term is smooth.
  std::optional<Vector> gradient(const Vector& x) const;
};

/// A problem with other bounds, and what the planted multipliers are called in it. Null if there is none.
struct MovedProblem {
  ProblemPtr problem{};
  Vector multipliers{};
};

/// min f(x) + g(Ax), with v ∈ ∂g(Ax) and −Aᵀv ∈ ∂f(x) but for the rounding of the data.
struct PlantedProblem {
  ProblemPtr problem{};
  ReferenceTerm f{}, g{};
  Matrix a{};
  Vector x{}, v{};
  double sense = 1;   ///< −1 if the class maximises the negative.
  double offset = 0;  ///< The length of the targets or bounds in g.
  /// The radius of the ball into which the class scales Aᵀv, if it does.
  double dual_radius = std::numeric_limits<double>::infinity();
  /// Its dual value is a bound only up to ⟨dual residual, x*⟩, as that of a linear program is.
  bool has_inexact_dual = false;
  /// `multipliers_for` is a fit of bounded effort, which may fall short of multipliers that exist.
  bool searches_for_multipliers = false;
  /// Its dual residual is at least ‖∇f(x) + Aᵀv‖∞, or ‖x − prox(f)(x − Aᵀv)‖∞ if f is not smooth.
  bool measures_stationarity = true;
  /// If g is a constraint: the problem with g(Ax − shift).
  std::function<MovedProblem(const Vector& shift)> with_moved_bounds{};
};

/// The entries again and again, to that length.
Vector repeated_to(const Vector& entries, Index length);

/// Each takes the name of the class.
PlantedProblem plant_regression(std::string_view kind, const ProblemSeeds& seeds);
PlantedProblem plant_classifier(std::string_view kind, const ProblemSeeds& seeds);
PlantedProblem plant_program(std::string_view kind, const ProblemSeeds& seeds);
PlantedProblem plant_total_variation(std::string_view kind, const ProblemSeeds& seeds);
PlantedProblem plant_water_filling(std::string_view kind, const ProblemSeeds& seeds);
PlantedProblem plant_max_entropy(std::string_view kind, const ProblemSeeds& seeds);
PlantedProblem plant_matrix_game(std::string_view kind, const ProblemSeeds& seeds);
PlantedProblem plant_matrix_completion(std::string_view kind, const ProblemSeeds& seeds);

}  // namespace firmly::detail
