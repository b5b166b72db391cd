#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/linear_algebra/sparse.hpp>

#include <Eigen/SparseCholesky>

#include <memory>
#include <utility>

namespace firmly::detail {
namespace {

using Sparse = Eigen::SparseMatrix<double>;

/// The greatest Ritz value of AᵀA after k Lanczos steps from a random start. In exact arithmetic the chance
/// that it is below (1 − ε)λmax is at most of the order √n·exp(−(2k − 1)√ε), which is 1e-10 for ε = 0.01 and
/// n = 1e8: Kuczyński and Woźniakowski, "Estimating the largest eigenvalue by the power and Lanczos
/// algorithms with a random start".
double lanczos_estimate(const Sparse& matrix) {
  constexpr Index steps = 160;
  SeededSource source(1);
  Vector current = source.normal_vector(matrix.cols()).normalized();
  Vector previous = Vector::Zero(matrix.cols());
  Matrix tridiagonal = Matrix::Zero(steps, steps);
  double coupling = 0;
  for (Index k = 0; k < steps; ++k) {
    const Vector image = matrix * current;
    Vector next = matrix.transpose() * image;
    tridiagonal(k, k) = image.squaredNorm();
    next -= tridiagonal(k, k) * current + coupling * previous;
    coupling = next.norm();
    if (k + 1 == steps || !(coupling > 1e-14 * tridiagonal(k, k))) break;
    tridiagonal(k + 1, k) = coupling;
    previous = std::exchange(current, next / coupling);
  }
  return spectrum_bounds(tridiagonal).highest;
}

}  // namespace

LinearSolver factor_shifted(const Sparse& matrix, double step) {
  const Index n = matrix.rows();
  if (n <= 64 || matrix.nonZeros() / n > n / 8)
    return factor_symmetric(Matrix::Identity(n, n) + step * Matrix(matrix));
  const auto factors = std::make_shared<Eigen::SimplicialLDLT<Sparse>>();
  Sparse identity(n, n);
  identity.setIdentity();
  factors->compute(identity + step * matrix);
  return [factors, pivots = factors->vectorD(), work = Vector(n)](ConstVectorRef right_side,
                                                                  VectorRef out) mutable {
    // Written out, because solve() allocates for its in-place permutation.
    work = factors->permutationP() * right_side;
    factors->matrixL().solveInPlace(work);
    work.array() /= pivots.array();
    factors->matrixU().solveInPlace(work);
    out = factors->permutationPinv() * work;
  };
}

Sparse gram(const Sparse& matrix) { return Sparse(matrix.transpose()) * matrix; }

double squared_norm_bound(const Sparse& matrix) {
  if (std::min(matrix.rows(), matrix.cols()) <= 500) {
    return spectrum_bounds(
               Matrix(matrix.rows() < matrix.cols() ? gram(Sparse(matrix.transpose())) : gram(matrix)))
        .highest;
  }
  const Vector row_sums = matrix.cwiseAbs() * Vector::Ones(matrix.cols());
  const Vector column_sums = matrix.cwiseAbs().transpose() * Vector::Ones(matrix.rows());
  return std::min(row_sums.maxCoeff() * column_sums.maxCoeff(), lanczos_estimate(matrix) / 0.99);
}

}  // namespace firmly::detail
