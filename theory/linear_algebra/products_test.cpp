#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/kernels/threads.hpp>
#include <firmly/theory/linear_algebra/products.hpp>

#include <gtest/gtest.h>

namespace firmly::detail {
namespace {

/// Ax and then Aᵀy.
template <class Stored>
Vector both_products(const Stored& matrix, const Vector& x, const Vector& y, std::size_t threads) {
  const kernels::ThreadLimit limit(threads);
  Vector out = Vector::Ones(y.size() + x.size());
  multiply(matrix, x, out.head(y.size()));
  multiply_transposed(matrix, y, out.tail(x.size()));
  return out;
}

TEST(Products, LargeOnesAreRightAndTheSameOnAnyNumberOfThreads) {
  SeededSource source(1);
  const Matrix dense = source.normal_matrix(2053, 401).cwiseMax(0.0);
  const Eigen::SparseMatrix<double> sparse = dense.sparseView();
  const Vector x = source.normal_vector(dense.cols());
  const Vector y = source.normal_vector(dense.rows());
  Vector expected(y.size() + x.size());
  expected << dense * x, dense.transpose() * y;
  EXPECT_TRUE(both_products(dense, x, y, 1).isApprox(expected, 1e-13));
  EXPECT_TRUE(both_products(sparse, x, y, 1).isApprox(expected, 1e-13));
  for (const std::size_t threads : {2U, 3U}) {
    EXPECT_TRUE(both_products(dense, x, y, threads) == both_products(dense, x, y, 1));
    EXPECT_TRUE(both_products(sparse, x, y, threads) == both_products(sparse, x, y, 1));
  }
}

}  // namespace
}  // namespace firmly::detail
