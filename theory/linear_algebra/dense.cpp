#include <firmly/theory/linear_algebra/dense.hpp>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include <cmath>
#include <limits>

namespace firmly::detail {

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
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(matrix);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

Vector symmetric_eigenvalues(const Matrix& matrix) {
  return Eigen::SelfAdjointEigenSolver<Matrix>(matrix, Eigen::EigenvaluesOnly).eigenvalues();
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
