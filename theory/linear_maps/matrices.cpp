#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/linear_algebra/products.hpp>
#include <firmly/theory/linear_algebra/sparse.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/operator_rules/parts.hpp>
#include <firmly/theory/structure.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// A matrix that was mapped from foreign arrays may have the rows of a column in any order.
void compress_in_order(Eigen::SparseMatrix<double>& matrix) {
  matrix.makeCompressed();
  const int* const rows = matrix.innerIndexPtr();
  for (Index column = 0; column < matrix.cols(); ++column) {
    if (std::is_sorted(rows + matrix.outerIndexPtr()[column], rows + matrix.outerIndexPtr()[column + 1]))
      continue;
    matrix = Eigen::SparseMatrix<double>(matrix.transpose()).transpose();
    return;
  }
}

template <class Stored>
LinearMap stored_matrix(const char* name, const Stored& matrix, double norm) {
  const auto stored = std::make_shared<Stored>(matrix);
  if constexpr (!std::is_same_v<Stored, Matrix>) compress_in_order(*stored);
  // The roundings in a sum of k products add up like a random walk.
  Accuracy accuracy = closed_form();
  accuracy.relative += 4 * ulp * std::sqrt(static_cast<double>(std::max(matrix.rows(), matrix.cols())));
  const LinearMap map = make_linear_map(
      {.name = name,
       .dimension = matrix.cols(),
       .output_dimension = matrix.rows(),
       .apply = [stored](ConstVectorRef x, VectorRef out) { multiply(*stored, x, out); },
       .adjoint = [stored](ConstVectorRef x, VectorRef out) { multiply_transposed(*stored, x, out); },
       .claims = {.norm = norm},
       .accuracy = accuracy});
  return LinearMap(with_matrix(map, [stored](Index /*n*/) { return as_sparse(*stored); }));
}

}  // namespace

LinearMap dense_matrix(const Matrix& matrix) {
  require_finite("dense-matrix", "matrix", matrix);
  return stored_matrix("dense-matrix", matrix, spectral_norm_bound(matrix));
}

LinearMap sparse_matrix(const Eigen::SparseMatrix<double>& matrix) {
  require(matrix.rows() > 0 && matrix.cols() > 0, "sparse-matrix: matrix must not be empty");
  require(std::isfinite(matrix.sum()), "sparse-matrix: matrix must be finite");
  return stored_matrix("sparse-matrix", matrix, std::sqrt(squared_norm_bound(matrix)));
}

LinearMap diagonal_map(const Coefficients& entries) {
  require_finite("diagonal", "entries", entries.values());
  const auto shared = std::make_shared<const Coefficients>(entries);
  const auto on_range = [shared](Oracle /*oracle*/, Index first, std::span<const double> x, double /*step*/,
                                 std::span<double> out) {
    const Eigen::Map<const Vector> from(x.data(), std::ssize(x));
    Eigen::Map<Vector> to(out.data(), from.size());
    if (shared->is_uniform()) {
      to = (*shared)[0] * from;
    } else {
      to = shared->values().segment(first, from.size()).cwiseProduct(from);
    }
  };
  const auto scale = [on_range](ConstVectorRef x, VectorRef out) {
    on_range(Oracle::apply, 0, as_span(x), 0, as_output_span(out));
  };
  const LinearMap map = make_linear_map({.name = "diagonal",
                                         .dimension = entries.dimension(),
                                         .apply = scale,
                                         .adjoint = scale,
                                         .claims = {.norm = entries.values().lpNorm<Eigen::Infinity>()},
                                         .accuracy = closed_form()});
  return LinearMap(with_matrix(with_ranges(map, {on_range}),
                               [shared](Index n) { return sparse_diagonal(shared->array(n)); }));
}

LinearMap identity_map() { return LinearMap(under_name("identity", diagonal_map(1.0))); }

namespace detail {
Entry dense_matrix_entry() {
  return {.name = "dense-matrix",
          .kind = Kind::linear,
          .formula = "Ax = Mx",
          .parameters = {{"matrix", "M, a list of rows"}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{
                    {"matrix", source.real_matrix(source.integer(1, std::min<Index>(n + 3, 16)), n)}};
              },
          .make = [](const Arguments& given) -> Subject { return dense_matrix(given.matrix("matrix")); }};
}

Entry sparse_matrix_entry() {
  Entry entry = dense_matrix_entry();
  entry.name = "sparse-matrix";
  entry.formula = "Ax = Mx, with only the nonzero entries of M stored";
  entry.make = [](const Arguments& given) -> Subject {
    const Matrix matrix = given.matrix("matrix");
    return sparse_matrix(matrix.sparseView());
  };
  return entry;
}

Entry diagonal_entry() {
  return {
      .name = "diagonal",
      .kind = Kind::linear,
      .formula = "(Ax)ᵢ = dᵢxᵢ",
      .parameters = {{"entries", "d, a number or a vector"}},
      .draw =
          [](Source& source, Index n) {
            return Parameters{{"entries", source.offsets(n)}};
          },
      .make = [](const Arguments& given) -> Subject { return diagonal_map(given.coefficients("entries")); }};
}

Entry identity_entry() {
  return {.name = "identity",
          .kind = Kind::linear,
          .formula = "Ax = x",
          .make = [](const Arguments& /*given*/) -> Subject { return identity_map(); }};
}
}  // namespace detail

}  // namespace firmly
