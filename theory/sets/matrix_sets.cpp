#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/set_parameters.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

// Read by columns, a row-major matrix is its transpose. Both sets are closed under transposition, so their
// projections work on the transpose throughout.
Matrix transpose_of_flat(ConstVectorRef x, Index columns) {
  return Eigen::Map<const Matrix>(x.data(), columns, x.size() / columns);
}

Matrix symmetric_part_of_flat(ConstVectorRef x, Index order) {
  Matrix part(order, order);
  for (Index i = 0; i < order; ++i) {
    for (Index j = 0; j < order; ++j) part(i, j) = x[i * order + j] / 2 + x[j * order + i] / 2;
  }
  return part;
}

/// Σ weightₖ·leftₖ·rightₖᵀ, column by column.
void write_outer_products(const Matrix& left, const Vector& weights, const Matrix& right, VectorRef out) {
  out.setZero();
  for (Index k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    // In this order of products the sum is exactly symmetric where left and right are one matrix.
    for (Index j = 0; j < right.rows(); ++j)
      out.segment(j * left.rows(), left.rows()) += weights[k] * (right(j, k) * left.col(k));
  }
}

/// Computed eigenvectors and singular vectors are orthogonal to a few ulp for each row and column.
Accuracy decomposition_accuracy(Index rows, Index columns) {
  Accuracy accuracy = closed_form();
  accuracy.relative += 16 * static_cast<double>(rows + columns) * ulp;
  return accuracy;
}

Parameters draw_spectral_norm_ball(Source& source, Index n) {
  n = std::min<Index>(n, 10);
  Index rows = source.integer(1, n);
  if (source.chance(0.7)) rows = static_cast<Index>(std::sqrt(n)) + source.integer(0, n > 3 ? 1 : 0);
  while (n % rows != 0) --rows;
  const Index columns = n / rows;
  return {{"rows", static_cast<double>(rows)},
          {"columns", static_cast<double>(columns)},
          {"radius", source.positive()}};
}

}  // namespace

Set psd_cone(Index order) {
  const Index dimension = matrix_entries("psd-cone", order, order);
  const Accuracy accuracy = decomposition_accuracy(order, order);
  const double tolerance = accuracy.relative / 2;
  return make_set({
      .name = "psd-cone",
      .dimension = dimension,
      .project =
          [order](ConstVectorRef x, VectorRef out) {
            const EigenDecomposition eigen = symmetric_eigen(symmetric_part_of_flat(x, order));
            write_outer_products(eigen.vectors, eigen.values.cwiseMax(0), eigen.vectors, out);
          },
      .contains =
          [order, tolerance](ConstVectorRef x) {
            const Matrix part = symmetric_part_of_flat(x, order);
            const Vector skew = x - Eigen::Map<const Vector>(part.data(), x.size());
            const Vector negative = symmetric_eigenvalues(part).cwiseMin(0);
            return safe_norm(skew) + safe_norm(negative) <= tolerance * safe_norm(x);
          },
      .support =
          [order, tolerance](ConstVectorRef y) {
            const Vector positive = symmetric_eigenvalues(symmetric_part_of_flat(y, order)).cwiseMax(0);
            return zero_if(safe_norm(positive) <= tolerance * safe_norm(y));
          },
      .claims = {.cone = true},
      .accuracy = accuracy,
  });
}

Set spectral_norm_ball(Index rows, Index columns, double radius) {
  const Index dimension = matrix_entries("spectral-norm-ball", rows, columns);
  require_nonnegative("spectral-norm-ball", "radius", radius);
  const Accuracy accuracy = decomposition_accuracy(rows, columns);
  return make_set({
      .name = "spectral-norm-ball",
      .dimension = dimension,
      .project =
          [columns, radius](ConstVectorRef x, VectorRef out) {
            out = x;
            if (safe_norm(x) <= radius) return;
            const ThinSvd svd = thin_svd(transpose_of_flat(x, columns));
            if (svd.values[0] > radius) multiply_out(svd, svd.values.cwiseMin(radius), out);
          },
      .contains =
          [columns, limit = radius * (1 + accuracy.relative / 2)](ConstVectorRef x) {
            return safe_norm(x) <= limit || thin_svd(transpose_of_flat(x, columns)).values[0] <= limit;
          },
      .support =
          [columns, radius](ConstVectorRef y) {
            return radius * thin_svd(transpose_of_flat(y, columns)).values.sum();
          },
      .accuracy = accuracy,
  });
}

namespace detail {
Entry psd_cone_entry() {
  return {.name = "psd-cone",
          .kind = Kind::set,
          .formula = "{X : X = Xᵀ, X ⪰ 0} among all n × n matrices, as n² entries row by row",
          .parameters = {{"order", "n ≥ 1", 2}},
          .draw =
              [](Source& /*source*/, Index n) {
                return Parameters{{"order", std::min(std::ceil(std::sqrt(n)), 4.0)}};
              },
          .make = [](const Arguments& given) -> Subject { return psd_cone(given.count("order")); }};
}

Entry spectral_norm_ball_entry() {
  return {.name = "spectral-norm-ball",
          .kind = Kind::set,
          .formula = "{X : σmax(X) ≤ r}, as the entries of an m × n matrix row by row",
          .parameters = {{"rows", "m ≥ 1", 2}, {"columns", "n ≥ 1", 2}, {"radius", "r ≥ 0", 1}},
          .draw = draw_spectral_norm_ball,
          .make = [](const Arguments& given) -> Subject {
            return spectral_norm_ball(given.count("rows"), given.count("columns"), given.number("radius"));
          }};
}
}  // namespace detail

}  // namespace firmly
