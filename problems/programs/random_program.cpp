#include <firmly/problems/programs/program_point.hpp>
#include <firmly/problems/programs/random_program.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/linear_algebra/sparse.hpp>

#include <fmt/format.h>

#include <cmath>

namespace firmly::detail {
namespace {

/// Each column has a strong entry on the slanted diagonal, and about three weaker ones within eight rows of
/// it.
SparseMatrix random_band(Index rows, Index columns, Source& source) {
  SparseMatrix band(rows, columns);
  band.reserve(5 * columns);
  for (Index j = 0; j < columns; ++j) {
    band.startVec(j);
    const Index centre = j * rows / columns;
    for (Index i = std::max<Index>(0, centre - 8); i < std::min(rows, centre + 9); ++i) {
      if (i == centre) {
        const double size = source.uniform(1, 2);
        band.insertBack(i, j) = source.chance(0.5) ? size : -size;
      } else if (source.chance(0.2)) {
        band.insertBack(i, j) = source.normal() / 2;
      }
    }
  }
  band.finalize();
  return band;
}

/// Puts bounds round each value, some of which touch it, and returns multipliers that agree with them.
Vector plant_bounds(const Vector& values, double share_fixed, Vector& lower, Vector& upper, Source& source) {
  lower = upper = values;
  Vector multipliers = Vector::Zero(values.size());
  for (Index i = 0; i < values.size(); ++i) {
    const double force = source.uniform(0.5, 2);
    const bool pushes_up = source.chance(0.5);
    const bool is_fixed = source.chance(share_fixed);
    const bool binds = is_fixed || source.chance(0.5);
    if (binds) multipliers[i] = pushes_up ? force : -force;
    if (is_fixed) continue;
    const double near = binds ? 0 : source.uniform(0.5, 2);
    const double far = source.chance(0.5) ? HUGE_VAL : source.uniform(0.5, 2);
    upper[i] += pushes_up ? near : far;
    lower[i] -= pushes_up ? far : near;
  }
  return multipliers;
}

}  // namespace

PlantedProgram random_program(Index n, bool is_quadratic, std::uint64_t seed) {
  SeededSource source(seed);
  const Index m = (n + 1) / 2;
  QuadraticProgram program{.name = fmt::format("random {}×{}, seed {}", m, n, seed),
                           .hessian = is_quadratic ? gram(random_band(m, n, source)) : SparseMatrix(n, n),
                           .matrix = random_band(m, n, source)};
  const Vector x = source.normal_vector(n);
  const Vector rows = sized_product(program.matrix, x).sum;
  const Vector v = plant_bounds(rows, 0.25, program.row_lower, program.row_upper, source);
  const Vector w = plant_bounds(x, 0, program.lower, program.upper, source);
  program.cost = -sized_product(program.hessian, x).sum - sized_adjoint_product(program.matrix, v).sum - w;
  return {std::move(program), {x, joined(v, w)}};
}

}  // namespace firmly::detail
