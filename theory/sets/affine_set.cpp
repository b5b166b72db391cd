#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/kernels/columns.hpp>
#include <firmly/theory/kernels/reductions.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/set_parameters.hpp>
#include <firmly/theory/sets/settle.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// {x : Vᵀx = levels}, where V has orthonormal columns.
struct OrthonormalEquations {
  Matrix normals;
  Vector levels;
  Vector shortest;  ///< The solution of least norm.
  double tolerance = 0;
  Vector scratch{};

  double misfit(Index j, ConstVectorRef x) const {
    return kernels::dot(as_span(normals.col(j)), as_span(x)) - levels[j];
  }

  bool contains(ConstVectorRef x) {
    scratch.resize(levels.size());
    for (Index j = 0; j < levels.size(); ++j) scratch[j] = misfit(j, x);
    return safe_norm(scratch) <= tolerance * (safe_norm(levels) + safe_norm(x));
  }

  void correct(VectorRef p) const {
    for (Index j = 0; j < levels.size(); ++j)
      kernels::add_multiple_of_column(-misfit(j, p), as_span(normals.col(j)), as_output_span(p));
  }

  void project(ConstVectorRef x, VectorRef out) {
    out = x;
    correct(out);
    const auto inside = [this](ConstVectorRef p) { return contains(p); };
    if (levels.size() == x.size() || !settle(out, inside, [this](VectorRef p) { correct(p); }))
      out = shortest;
  }

  double support(ConstVectorRef y) {
    scratch = y;
    for (Index j = 0; j < levels.size(); ++j) scratch -= normals.col(j).dot(scratch) * normals.col(j);
    return safe_norm(scratch) <= tolerance * safe_norm(y) ? y.dot(shortest) : infinity;
  }
};

Parameters draw_affine_set(Source& source, Index n) {
  n = std::min<Index>(n, 33);
  const Matrix matrix = draw_grid_matrix(source, source.integer(1, std::min<Index>(n, 6)), n);
  if (source.chance(0.2)) return {{"matrix", matrix}};
  const Vector solution = draw_grid_matrix(source, n, 1);
  return {{"matrix", matrix}, {"target", Vector(matrix * solution)}};
}

}  // namespace

Set affine_set(const Matrix& matrix, const Coefficients& target) {
  Vector right = right_side_for("affine-set", matrix, "target", target);
  Matrix rows = matrix;
  for (Index i = 0; i < rows.rows(); ++i) {
    const double length = safe_norm(rows.row(i));
    require(length > 0 || right[i] == 0, "affine-set: Ax = b must have a solution; row {} reads 0 = {}",
            i + 1, right[i]);
    if (length == 0) continue;
    rows.row(i) /= length;
    right[i] /= length;
  }
  const ThinSvd svd = thin_svd(rows);
  const double rounding = static_cast<double>(32 + rows.rows() + rows.cols()) * ulp;
  Index rank = 0;
  while (rank < svd.values.size() && svd.values[rank] > rounding * svd.values[0]) ++rank;

  OrthonormalEquations equations{svd.right.leftCols(rank), Vector(rank), Vector::Zero(rows.cols())};
  Vector unmet = right;
  for (Index j = 0; j < rank; ++j) {
    const double along = svd.left.col(j).dot(unmet);
    unmet -= along * svd.left.col(j);
    equations.levels[j] = along / svd.values[j];
    equations.shortest += equations.levels[j] * svd.right.col(j);
  }
  // Rounding turns the row space, and the range, by an angle that grows with the condition number.
  equations.tolerance = rounding * (rank == 0 ? 1 : svd.values[0] / svd.values[rank - 1]);
  require(safe_norm(unmet) <= equations.tolerance * safe_norm(right),
          "affine-set: Ax = b must have a solution; the equations contradict one another by {:.3g}",
          safe_norm(unmet));
  Accuracy accuracy = closed_form(safe_norm(equations.levels));
  accuracy.relative = 2 * equations.tolerance;
  return make_set({
      .name = "affine-set",
      .dimension = matrix.cols(),
      .project = [equations](ConstVectorRef x, VectorRef out) mutable { equations.project(x, out); },
      .contains = [equations](ConstVectorRef x) mutable { return equations.contains(x); },
      .support = [equations](ConstVectorRef y) mutable { return equations.support(y); },
      .claims = {.cone = right.isZero(0)},
      .accuracy = accuracy,
  });
}

namespace detail {
Entry affine_set_entry() {
  return {.name = "affine-set",
          .kind = Kind::set,
          .formula = "{x : Ax = b}",
          .parameters = {{"matrix", "A, a list of rows"},
                         {"target", "b in the range of A, a number or a vector", 0}},
          .draw = draw_affine_set,
          .make = [](const Arguments& given) -> Subject {
            return affine_set(given.matrix("matrix"), given.coefficients("target"));
          }};
}
}  // namespace detail

}  // namespace firmly
