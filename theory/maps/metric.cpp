#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/maps.hpp>
#include <firmly/theory/maps/map_claims.hpp>
#include <firmly/theory/operator_rules/error_flow.hpp>
#include <firmly/theory/operator_rules/parts.hpp>
#include <firmly/theory/operators.hpp>

#include <cmath>

namespace firmly {
using namespace detail;
namespace {

SpectrumBounds spectrum_of_metric(std::string_view name, const Matrix& metric) {
  require_finite(name, "metric", metric);
  require(metric.rows() == metric.cols() && metric == metric.transpose(), "{}: the metric must be symmetric",
          name);
  const SpectrumBounds spectrum = spectrum_bounds(metric);
  require(spectrum.lowest > 0, "{}: the metric must be positive definite; it has the eigenvalue {}", name,
          spectrum.lowest);
  return spectrum;
}

/// V·diag(λᵖ)·Vᵀ.
LinearMap power_of_metric(const EigenDecomposition& metric, double power) {
  Matrix halves = metric.vectors.transpose();
  for (Index i = 0; i < halves.rows(); ++i) halves.row(i) *= std::pow(metric.values[i], power / 2);
  return dense_matrix(gram(halves));
}

Subject make_variable_metric_resolvent(const Arguments& given) {
  const std::string name = "variable-metric-resolvent";
  const Matrix metric = given.matrix("metric");
  const Matrix matrix = given.matrix("matrix");
  const auto [lowest, highest] = spectrum_of_metric(name, metric);
  const Operator a = affine_operator(matrix, given.coefficients("offset"));
  common_dimension(name, metric.rows(), a.dimension());
  // ‖(M + A)⁻¹‖ ≤ 1/λmin(M), since A is monotone.
  Accuracy accuracy = closed_form(a.accuracy().floor / highest);
  accuracy.relative *= (highest + a.claims().lipschitz.value_or(0)) / lowest;
  // (M + A)⁻¹Mx = x − (M + matrix)⁻¹Ax.
  const auto step = [a, solve = factor_general(metric + matrix), image = Vector(metric.rows())](
                        ConstVectorRef x, VectorRef out) mutable {
    a.apply(x, image);
    solve(image, out);
    out = x - out;
  };
  return in_metric(make_map({.name = name, .apply = step, .claims = {.averaged = 0.5}, .accuracy = accuracy}),
                   metric);
}

}  // namespace

Map in_metric(const Map& map, const Matrix& metric) {
  const std::string place = map.name() + " in a metric";
  require(map.has(Oracle::apply), "{}: the map needs the oracle apply", place);
  const auto [lowest, highest] = spectrum_of_metric(place, metric);
  const Index n = metric.rows();
  common_dimension(place, map.dimension(), n);
  const EigenDecomposition decomposition = symmetric_eigen(metric);
  const LinearMap root = power_of_metric(decomposition, 0.5);
  const LinearMap inverse_root = power_of_metric(decomposition, -0.5);
  // A Lipschitz constant in the metric gives a Euclidean one that is √cond(M) times as large.
  const double slope = MapConstants::of(map).claims().lipschitz.value_or(1) * std::sqrt(highest / lowest);
  return make_map({.name = map.name(),
                   .dimension = n,
                   .apply =
                       [map, root, inverse_root, point = Vector(n), image = Vector(n)](
                           ConstVectorRef x, VectorRef out) mutable {
                         inverse_root.apply(x, point);
                         map.apply(point, image);
                         root.apply(image, out);
                       },
                   .claims = map.claims(),
                   .accuracy = ErrorFlow(n)
                                   .through(inverse_root, Oracle::apply, inverse_root.claims().norm)
                                   .through(map, Oracle::apply, slope)
                                   .through(root, Oracle::apply, root.claims().norm)
                                   .accuracy(place)});
}

namespace detail {
Entry variable_metric_resolvent_entry() {
  return {.name = "variable-metric-resolvent",
          .kind = Kind::map,
          .formula = "T = (M + A)⁻¹M for Ax = Bx + c, in the coordinates M^½x, where it is ½-averaged",
          .parameters = {{"metric", "M, symmetric and ≻ 0"},
                         {"matrix", "B, a list of rows, with B + Bᵀ ⪰ 0"},
                         {"offset", "c, a number or a vector", 0}},
          .draw =
              [](Source& source, Index n) {
                Matrix square = gram(source.real_matrix(n, n)) / static_cast<double>(2 * n);
                square.diagonal().array() += source.log_uniform(0.1, 2);
                const Matrix metric = square + square.transpose();
                square = source.real_matrix(n, n);
                const Matrix matrix = gram(source.real_matrix(1, n)) + (square - square.transpose());
                return Parameters{{"metric", metric}, {"matrix", matrix}, {"offset", source.offsets(n)}};
              },
          .make = make_variable_metric_resolvent};
}
}  // namespace detail

}  // namespace firmly
