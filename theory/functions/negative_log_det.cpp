#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/recompose.hpp>
#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// A flat square matrix, times a sign, as the sum of a symmetric and a skew one.
struct SymmetricAndSkew {
  Matrix symmetric;
  Vector skew;

  SymmetricAndSkew(ConstVectorRef x, Index order, double sign) : symmetric(order, order), skew(x.size()) {
    for (Index i = 0; i < order; ++i) {
      for (Index j = 0; j < order; ++j) {
        symmetric(i, j) = sign * (x[i * order + j] + x[j * order + i]) / 2;
        skew[i * order + j] = sign * (x[i * order + j] - x[j * order + i]) / 2;
      }
    }
  }

  double barrier() const {
    double sum = 0;
    for (const double value : symmetric_eigenvalues(symmetric))
      sum += value > 0 ? -std::log(value) : infinity;
    return sum;
  }

  /// The prox of the barrier. Its eigenvalues are kept above the rounding of the entries, to which a matrix
  /// of norm `beside` is yet to be added, so that the stored answer is definite.
  void prox(double step, double beside, VectorRef out) const {
    EigenDecomposition eigen = symmetric_eigen(symmetric);
    for (double& value : eigen.values) value = prox_of_log_barrier(value, step);
    const double least = membership_slack(eigen.values.maxCoeff() + beside);
    for (double& value : eigen.values) value = std::max(value, least);
    recompose_flat(eigen.vectors, eigen.values, eigen.vectors, out);
  }
};

}  // namespace

Function negative_log_det(Index order) {
  require(order >= 1, "negative-log-det: order must be at least 1; got {}", order);
  Accuracy accuracy = closed_form();
  accuracy.relative *= 4;
  return make_function({
      .name = "negative-log-det",
      .dimension = matrix_entries("negative-log-det", order, order),
      .value =
          [order](ConstVectorRef x) {
            const SymmetricAndSkew parts(x, order, 1);
            return safe_norm(parts.skew) <= membership_slack(safe_norm(x)) ? parts.barrier() : infinity;
          },
      .prox = [order](ConstVectorRef x, double step,
                      VectorRef out) { SymmetricAndSkew(x, order, 1).prox(step, 0, out); },
      .subgradient =
          [order](ConstVectorRef x, VectorRef out) {
            EigenDecomposition eigen = symmetric_eigen(SymmetricAndSkew(x, order, 1).symmetric);
            for (double& value : eigen.values) value = -1 / value;
            recompose_flat(eigen.vectors, eigen.values, eigen.vectors, out);
          },
      // The domain holds only symmetric matrices, so the conjugate ignores the skew part, and its prox keeps
      // it.
      .conjugate_value =
          [order](ConstVectorRef y) {
            return SymmetricAndSkew(y, order, -1).barrier() - static_cast<double>(order);
          },
      .conjugate_prox =
          [order](ConstVectorRef y, double step, VectorRef out) {
            const SymmetricAndSkew parts(y, order, -1);
            parts.prox(step, safe_norm(parts.skew), out);
            out = -(out + parts.skew);
          },
      .accuracy = accuracy,
  });
}

namespace detail {
Entry negative_log_det_entry() {
  return {.name = "negative-log-det",
          .formula = "f(X) = −ln det X, on symmetric positive definite matrices stored row after row",
          .parameters = {{"order", "the number of rows, at least 1", 2}},
          .draw =
              [](Source&, Index n) {
                const double order = std::round(std::sqrt(static_cast<double>(n)));
                return Parameters{{"order", std::min(order, 4.0)}};
              },
          .make = [](const Arguments& given) -> Subject { return negative_log_det(given.count("order")); }};
}
}  // namespace detail

}  // namespace firmly
