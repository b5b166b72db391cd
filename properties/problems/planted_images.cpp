// The classes whose data are observations: those of the chosen solution, less the misfit that makes it one.

#include <firmly/problems/classes/matrix_completion.hpp>
#include <firmly/problems/classes/total_variation.hpp>
#include <firmly/properties/problems/planted_problem.hpp>
#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/structure.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// The periodic Gaussian blur. Its deviation is at most ½, which leaves it far from singular.
Matrix reference_blur(Index rows, Index columns, double deviation) {
  const auto reach = static_cast<Index>(std::ceil(3 * deviation));
  const Index down = std::min(reach, (rows - 1) / 2);
  const Index across = std::min(reach, (columns - 1) / 2);
  Matrix kernel = Matrix::Ones(2 * down + 1, 2 * across + 1);
  for (Index i = -down; deviation > 0 && i <= down; ++i) {
    for (Index j = -across; j <= across; ++j)
      kernel(down + i, across + j) =
          std::exp(-static_cast<double>(i * i + j * j) / (2 * deviation * deviation));
  }
  kernel /= kernel.sum();
  return matrix_of(convolution(kernel, rows, columns), rows * columns).toDense();
}

}  // namespace

/// The solution is the seed, rounded to multiples of λ. The multipliers are ±λ at its jumps, and else seeds.
PlantedProblem plant_total_variation(std::string_view /*kind*/, const ProblemSeeds& seeds) {
  const double lambda = seeds.weight;
  Restoration data{.rows = 1 + seeds.matrix.rows() % 3,
                   .columns = std::max<Index>(seeds.matrix.cols(), 2),
                   .lambda = lambda,
                   .blur = seeds.has_option() ? 0.5 : 0};
  const Index n = data.rows * data.columns;
  PlantedProblem planted{.g = {.function = l1_norm(lambda), .slope = lambda * std::sqrt(data.edges())},
                         .a = matrix_of(difference_2d(data.rows, data.columns), n).toDense(),
                         .x = Vector(n),
                         .v = repeated_to(seeds.of_rows, data.edges()),
                         .has_inexact_dual = data.blur > 0};
  for (Index pixel = 0; pixel < n; ++pixel) {
    const Index along = (pixel % data.columns + pixel / data.columns / 2) % seeds.of_columns.size();
    planted.x[pixel] = lambda * std::round(seeds.of_columns[along] / lambda);
  }
  const Vector jumps = planted.a * planted.x;
  for (Index k = 0; k < jumps.size(); ++k)
    planted.v[k] =
        jumps[k] != 0 ? std::copysign(lambda, jumps[k]) : std::clamp(planted.v[k], -lambda, lambda);

  const Matrix blur = reference_blur(data.rows, data.columns, data.blur);
  Vector excess(n);
  factor_general(blur)(Vector(planted.a.transpose() * planted.v), excess);
  data.observed = Vector(blur * planted.x) + excess;
  planted.f = {.function = data.blur > 0 ? least_squares(blur, data.observed)
                                         : translated(squared_l2_norm(), data.observed),
               .slope = data.observed.norm()};
  planted.problem = total_variation("planted", std::move(data));
  return planted;
}

/// If all is observed, the solution is the seed matrix with its singular values lowered by λ. Otherwise every
/// third entry is hidden, the misfit is what remains with σmax = λ, and the solution lies along its top pair.
PlantedProblem plant_matrix_completion(std::string_view /*kind*/, const ProblemSeeds& seeds) {
  const double lambda = seeds.weight;
  const Index rows = seeds.matrix.rows();
  const Index columns = seeds.matrix.cols();
  const auto is_hidden = [&](Index place) { return seeds.has_option() && place % 3 == 1; };
  Matrix by_rows = seeds.matrix.transpose();
  for (Index place = 0; place < by_rows.size(); ++place) {
    by_rows(place) = is_hidden(place) ? 0 : by_rows(place) + seeds.of_columns[place % columns];
  }
  if (by_rows.norm() < 1e-100) by_rows(0) = 1;
  const ThinSvd svd = thin_svd(by_rows);
  Matrix solution = Matrix::Zero(columns, rows);
  Matrix misfit = Matrix::Zero(columns, rows);
  for (Index k = 0; k < svd.values.size(); ++k) {
    const double height =
        k == 0 ? lambda + std::abs(seeds.of_rows[0]) : lambda * svd.values[k] / svd.values[0];
    const double value = seeds.has_option() ? height : svd.values[k];
    for (Index i = 0; i < rows; ++i) {
      solution.col(i) += std::max(value - lambda, 0.0) * svd.right(i, k) * svd.left.col(k);
      misfit.col(i) -= std::min(value, lambda) * svd.right(i, k) * svd.left.col(k);
    }
  }

  PlantedProblem planted{.f = {.function = nuclear_norm(rows, columns, lambda),
                               .slope = lambda * static_cast<double>(svd.values.size())},
                         .a = Matrix::Zero(solution.size(), solution.size()),
                         .x = Eigen::Map<const Vector>(solution.data(), solution.size()),
                         .dual_radius = lambda,
                         .measures_stationarity = false};
  Matrix entries = Matrix::Constant(rows, columns, std::numeric_limits<double>::quiet_NaN());
  Index observed = 0;
  for (Index place = 0; place < solution.size(); ++place) {
    if (is_hidden(place)) continue;
    planted.a(observed++, place) = 1;
    entries(place / columns, place % columns) = solution(place) - misfit(place);
  }
  planted.a.conservativeResize(observed, Eigen::NoChange);
  planted.v = planted.a * Vector(Eigen::Map<const Vector>(misfit.data(), misfit.size()));
  const Vector targets = Vector(planted.a * planted.x) - planted.v;
  planted.offset = targets.norm();
  planted.g = {.function = translated(squared_l2_norm(), targets), .slope = planted.offset};
  planted.problem = matrix_completion("planted", entries, lambda);
  return planted;
}

}  // namespace firmly::detail
