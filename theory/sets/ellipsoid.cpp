#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/set_parameters.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// {centre + Σ uᵢ·semiaxisᵢ·axisᵢ : ‖u‖ ≤ 1}.
struct PrincipalAxes {
  Matrix axes;
  Vector semiaxes;
  Vector centre;
  Vector offset{};
  Vector scaled{};
  Vector shrunk{};

  /// Finds the u of x, and returns its length.
  double gauge(ConstVectorRef x) {
    offset = x - centre;
    scaled.resize(x.size());
    for (Index i = 0; i < x.size(); ++i) scaled[i] = axes.col(i).dot(offset) / semiaxes[i];
    return safe_norm(scaled);
  }

  /// The way to the boundary along the line to the centre, which is at least the distance.
  double radial_distance(ConstVectorRef x) {
    const double length = gauge(x);
    return length <= 1 ? 0 : (1 - 1 / length) * safe_norm(offset);
  }

  /// The projection has wᵢ = uᵢ/(1 + μ/semiaxisᵢ²) with ‖w‖ = 1. Since 1/‖w‖ is concave in μ and nearly
  /// linear, Newton's method from 0 climbs to the root without overshooting.
  void project(ConstVectorRef x, VectorRef out) {
    out = x;
    double length = gauge(x);
    if (!(length > 1)) return;
    shrunk = scaled;
    double multiplier = 0;
    for (int iteration = 0; iteration < 100 && length > 1 + 2 * ulp; ++iteration) {
      double rate = 0;
      for (Index i = 0; i < x.size(); ++i) {
        const double share = shrunk[i] / length;
        rate += share * share / (semiaxes[i] * semiaxes[i] + multiplier);
      }
      multiplier += (length - 1) / rate;
      for (Index i = 0; i < x.size(); ++i)
        shrunk[i] = scaled[i] / (1 + multiplier / (semiaxes[i] * semiaxes[i]));
      length = safe_norm(shrunk);
    }
    out = centre;
    for (Index i = 0; i < x.size(); ++i) out += shrunk[i] / length * semiaxes[i] * axes.col(i);
  }

  double support(ConstVectorRef y) {
    scaled.resize(y.size());
    for (Index i = 0; i < y.size(); ++i) scaled[i] = axes.col(i).dot(y) * semiaxes[i];
    return centre.dot(y) + safe_norm(scaled);
  }
};

Parameters draw_ellipsoid(Source& source, Index n) {
  n = std::min<Index>(n, 12);
  Matrix factor = draw_orthogonal_matrix(source, n);
  const double size = source.positive();
  for (Index i = 0; i < n; ++i) factor.row(i) /= size * (source.chance(0.3) ? 1 : source.log_uniform(0.2, 5));
  return {{"matrix", gram(factor)}, {"centre", source.offsets(n)}};
}

}  // namespace

Set ellipsoid(const Matrix& matrix, const Coefficients& centre) {
  require_finite("ellipsoid", "matrix", matrix);
  require_finite("ellipsoid", "centre", centre.values());
  const Index n = matrix.rows();
  require(matrix.cols() == n, "ellipsoid: matrix must be square; got {} × {}", n, matrix.cols());
  common_dimension("ellipsoid", n, centre.dimension());
  const double rounding = static_cast<double>(64 + 8 * n) * ulp;
  const Matrix transposed = matrix.transpose();
  require(safe_norm(matrix - transposed) <= rounding * safe_norm(matrix),
          "ellipsoid: matrix must be symmetric");
  const EigenDecomposition eigen = symmetric_eigen(matrix);
  const double least = eigen.values[0];
  const double greatest = eigen.values[n - 1];
  require(least > rounding * greatest,
          "ellipsoid: matrix must be positive definite; its eigenvalues run from {:.3g} to {:.3g}", least,
          greatest);

  PrincipalAxes shape{eigen.vectors, eigen.values.cwiseSqrt().cwiseInverse(), centre.array(n)};
  Accuracy accuracy = closed_form(shape.semiaxes[0] + safe_norm(shape.centre));
  // Each eigenvalue is known to the rounding of the greatest, and the least one gives the longest axis.
  accuracy.relative = rounding * greatest / least;
  return make_set({
      .name = "ellipsoid",
      .dimension = n,
      .project = [shape](ConstVectorRef x, VectorRef out) mutable { shape.project(x, out); },
      .contains = [shape, slack = accuracy.relative / 2 * accuracy.floor](
                      ConstVectorRef x) mutable { return shape.radial_distance(x) <= slack; },
      .support = [shape](ConstVectorRef y) mutable { return shape.support(y); },
      .accuracy = accuracy,
  });
}

namespace detail {
Entry ellipsoid_entry() {
  return {.name = "ellipsoid",
          .kind = Kind::set,
          .formula = "{x : ⟨x − c, Q(x − c)⟩ ≤ 1}",
          .parameters = {{"matrix", "Q, symmetric and positive definite"},
                         {"centre", "c, a number or a vector", 0}},
          .draw = draw_ellipsoid,
          .make = [](const Arguments& given) -> Subject {
            return ellipsoid(given.matrix("matrix"), given.coefficients("centre"));
          }};
}
}  // namespace detail

}  // namespace firmly
