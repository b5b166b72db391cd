#include <firmly/theory/linear_algebra/dense.hpp>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include <cmath>
#include <limits>
#include <utility>

namespace firmly::detail {
namespace {

/// The steps of SelfAdjointEigenSolver::compute(), with the reflections applied one by one. Eigen applies
/// them in blocks, by templates that are slow to compile.
EigenDecomposition eigen_by_tridiagonal(const Matrix& matrix, Eigen::DecompositionOptions wanted) {
  const Index n = matrix.rows();
  Matrix lower = matrix.triangularView<Eigen::Lower>();
  const double largest = lower.cwiseAbs().maxCoeff();
  const double scale = largest == 0 || n == 1 ? 1 : largest;
  lower /= scale;
  const Eigen::Tridiagonalization<Matrix> reduced(lower);
  const Matrix& packed = reduced.packedMatrix();
  Vector below_diagonal(n - 1);
  for (Index k = 0; k + 1 < n; ++k) below_diagonal[k] = packed(k + 1, k);
  Eigen::SelfAdjointEigenSolver<Matrix> solver;
  solver.computeFromTridiagonal(packed.diagonal(), below_diagonal, wanted);
  if (wanted == Eigen::EigenvaluesOnly) return {scale * solver.eigenvalues(), {}};

  Matrix vectors = solver.eigenvectors();
  const Vector weights = reduced.householderCoefficients();
  for (Index k = n - 2; k >= 0; --k) {
    // The reflection is I − weight·vvᵀ on the rows after k, with v = (1, rest).
    const auto rest = packed.col(k).tail(n - k - 2);
    for (Index j = 0; j < n; ++j) {
      auto entries = vectors.col(j).tail(rest.size());
      const double along = weights[k] * (vectors(k + 1, j) + rest.dot(entries));
      vectors(k + 1, j) -= along;
      entries -= along * rest;
    }
  }
  return {scale * solver.eigenvalues(), std::move(vectors)};
}

}  // namespace

LinearSolver factor_symmetric(const Matrix& matrix) {
  return [factors = Eigen::LDLT<Matrix>(matrix)](ConstVectorRef right_side, VectorRef out) {
    out = factors.solve(right_side);
  };
}

LinearSolver factor_general(const Matrix& matrix) {
  return [factors = Eigen::PartialPivLU<Matrix>(matrix)](ConstVectorRef right_side, VectorRef out) {
    out = factors.solve(right_side);
  };
}

EigenDecomposition symmetric_eigen(const Matrix& matrix) {
  return eigen_by_tridiagonal(matrix, Eigen::ComputeEigenvectors);
}

Vector symmetric_eigenvalues(const Matrix& matrix) {
  return eigen_by_tridiagonal(matrix, Eigen::EigenvaluesOnly).values;
}

SpectrumBounds spectrum_bounds(const Matrix& matrix) {
  const Vector values = symmetric_eigenvalues(matrix);
  const double rounding = 8 * static_cast<double>(matrix.rows()) * std::numeric_limits<double>::epsilon() *
                          values.cwiseAbs().maxCoeff();
  return {values[0] - rounding, values[values.size() - 1] + rounding};
}

Matrix gram(const Matrix& matrix) { return matrix.transpose() * matrix; }

double spectral_norm_bound(const Matrix& matrix) {
  return std::sqrt(
      spectrum_bounds(matrix.rows() < matrix.cols() ? gram(matrix.transpose()) : gram(matrix)).highest);
}

}  // namespace firmly::detail
