#include <gtest/gtest.h>

#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace firmly::detail {
namespace {

/// Orthonormal factors and descending values that multiply out to the matrix are its SVD.
bool is_decomposed(const Matrix& matrix, double scale) {
  const ThinSvd svd = thin_svd(scale * matrix);
  const double rounding =
      4 * static_cast<double>(2 + matrix.rows() + matrix.cols()) * std::numeric_limits<double>::epsilon();
  const Matrix identity = Matrix::Identity(svd.values.size(), svd.values.size());
  Vector product(matrix.size());
  multiply_out(svd, svd.values / scale, product);
  return (gram(svd.left) - identity).norm() <= rounding && (gram(svd.right) - identity).norm() <= rounding &&
         (product - Eigen::Map<const Vector>(matrix.data(), matrix.size())).norm() <=
             rounding * matrix.norm() &&
         std::is_sorted(svd.values.begin(), svd.values.end(), std::greater<>()) && svd.values.minCoeff() >= 0;
}

TEST(Svd, DecomposesSparseDeficientAndGradedMatricesAtAnyScale) {
  SeededSource source(1);
  for (int trial = 0; trial < 4000; ++trial) {
    const Index most = trial % 40 == 0 ? 40 : 6;
    const Index rows = source.integer(1, most);
    Matrix matrix = source.real_matrix(rows, source.integer(1, most));
    if (trial % 3 == 0) {
      const double least = source.chance(0.5) ? 1e-20 : 1e-200;
      for (double& entry : matrix.reshaped()) entry *= source.chance(0.5) ? 1 : source.log_uniform(least, 1);
      matrix(0, 0) = 1;
    }
    ASSERT_TRUE(is_decomposed(matrix, std::ldexp(1.0, 900 * (trial % 5 - 2) / 2))) << matrix;
  }
}

TEST(Svd, DecomposesMatricesWhoseSingularValuesAreEqualButForRounding) {
  SeededSource source(2);
  for (int trial = 0; trial < 10000; ++trial) {
    const Index rows = source.integer(2, 5);
    const ThinSvd svd = thin_svd(source.real_matrix(rows, source.integer(2, 5)));
    const Matrix matrix = source.uniform(1, 2) * svd.left * svd.right.transpose();
    ASSERT_TRUE(is_decomposed(matrix, 1)) << matrix;
  }
}

TEST(Svd, OfTheDifferenceMatrixHasTheKnownSines) {
  constexpr Index n = 50;
  Matrix difference = Matrix::Zero(n - 1, n);
  for (Index i = 0; i + 1 < n; ++i) {
    difference(i, i) = -1;
    difference(i, i + 1) = 1;
  }
  const Vector values = thin_svd(difference).values;
  for (Index k = 1; k < n; ++k)
    EXPECT_NEAR(values[n - 1 - k], 2 * std::sin(std::numbers::pi * static_cast<double>(k) / (2 * n)), 1e-14);
}

TEST(Svd, OfAMatrixThatIsNotFiniteIsNaN) {
  Matrix matrix = Matrix::Ones(3, 2);
  matrix(1, 1) = std::numeric_limits<double>::quiet_NaN();
  EXPECT_TRUE(std::isnan(thin_svd(matrix).values[0]));
}

}  // namespace
}  // namespace firmly::detail
