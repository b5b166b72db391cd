#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>

#include <algorithm>

namespace firmly {
using namespace detail;
namespace {

/// Read by columns, a row-major matrix is its transpose, which has the same singular values.
struct FlatShape {
  Index rows;
  Index columns;

  ThinSvd svd(ConstVectorRef x) const { return thin_svd(Eigen::Map<const Matrix>(x.data(), columns, rows)); }

  void map(ConstVectorRef x, VectorRef out, const std::function<double(double)>& formula) const {
    ThinSvd factors = svd(x);
    for (double& value : factors.values) value = formula(value);
    multiply_out(factors, factors.values, out);
  }
};

Parameters draw_nuclear_norm(Source& source, Index n) {
  const Index size = std::min<Index>(n, 16);  // Every oracle costs a decomposition.
  Index rows = source.integer(std::min<Index>(size, 2), std::min<Index>(size, 4));
  while (size % rows != 0) --rows;
  Index columns = size / rows;
  if (source.chance(0.5)) std::swap(rows, columns);
  return {{"rows", static_cast<double>(rows)},
          {"columns", static_cast<double>(columns)},
          {"weight", source.positive()}};
}

}  // namespace

Function nuclear_norm(Index rows, Index columns, double weight) {
  const Index entries = matrix_entries("nuclear-norm", rows, columns);
  require_nonnegative("nuclear-norm", "weight", weight);
  const FlatShape shape{rows, columns};
  Accuracy accuracy = closed_form();
  const double growth =
      std::max(4.0, static_cast<double>(std::min(rows, columns)) / 2);  // with the rotations
  accuracy.relative *= growth;
  return make_function({
      .name = "nuclear-norm",
      .dimension = entries,
      .value = [=](ConstVectorRef x) { return weight * shape.svd(x).values.sum(); },
      .prox =
          [=](ConstVectorRef x, double step, VectorRef out) {
            shape.map(x, out, [=](double value) { return std::max(value - step * weight, 0.0); });
          },
      .subgradient =
          [=](ConstVectorRef x, VectorRef out) {
            shape.map(x, out, [=](double value) { return value > 0 ? weight : 0 * value; });
          },
      .conjugate_value =
          [=](ConstVectorRef y) {
            return zero_if(shape.svd(y).values[0] <= weight + membership_slack(growth * weight));
          },
      .conjugate_prox =
          [=](ConstVectorRef y, double /*step*/, VectorRef out) {
            shape.map(y, out, [=](double value) { return std::min(value, weight); });
          },
      .accuracy = accuracy,
  });
}

namespace detail {
Entry nuclear_norm_entry() {
  return {.name = "nuclear-norm",
          .formula = "f(X) = w Σ σᵢ(X), for a matrix stored row after row",
          .parameters = {{"rows", "at least 1", 2}, {"columns", "at least 1", 2}, {"weight", "w ≥ 0", 1}},
          .draw = draw_nuclear_norm,
          .make = [](const Arguments& given) -> Subject {
            return nuclear_norm(given.count("rows"), given.count("columns"), given.number("weight"));
          }};
}
}  // namespace detail

}  // namespace firmly
