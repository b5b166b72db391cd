#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/functions.hpp>

#include <cmath>
#include <numbers>
#include <vector>

namespace firmly::detail {
namespace {

/// Gaussian elimination on (I + tAᵀA)p = x + tAᵀb, in extended precision. It is definite, so needs no
/// pivoting.
Vector least_squares_prox_by_elimination(const Matrix& a, const Vector& b, const Vector& x,
                                         long double step) {
  const Index n = a.cols();
  std::vector<std::vector<long double>> rows(n, std::vector<long double>(n + 1));
  for (Index i = 0; i < n; ++i) {
    rows[i][i] = 1;
    rows[i][n] = x[i];
    for (Index k = 0; k < a.rows(); ++k) {
      for (Index j = 0; j <= n; ++j) rows[i][j] += step * a(k, i) * (j < n ? a(k, j) : b[k]);
    }
  }
  for (Index k = 0; k < n; ++k) {
    for (Index i = 0; i < n; ++i) {
      const long double multiple = i == k ? 0 : rows[i][k] / rows[k][k];
      for (Index j = k; j <= n; ++j) rows[i][j] -= multiple * rows[k][j];
    }
  }
  Vector p(n);
  for (Index i = 0; i < n; ++i) p[i] = static_cast<double>(rows[i][n] / rows[i][i]);
  return p;
}

/// The n − 1 differences of neighbours, with the coordinates shuffled by i ↦ 7i mod n; σmax = 2cos(π/2n).
/// Each row is then rotated into its neighbour, which keeps σmax and makes ‖A‖₁‖A‖∞ a poor bound on its
/// square.
Matrix rotated_differences(Index n) {
  Matrix a = Matrix::Zero(n - 1, n);
  for (Index i = 0; i + 1 < n; ++i) {
    a(i, 7 * i % n) = 1;
    a(i, 7 * (i + 1) % n) = -1;
  }
  for (Index i = 0; i + 2 < n; i += 2) {
    for (Index j = 0; j < n; ++j) {
      const double upper = a(i, j);
      a(i, j) = 0.6 * upper + 0.8 * a(i + 1, j);
      a(i + 1, j) = 0.6 * a(i + 1, j) - 0.8 * upper;
    }
  }
  return a;
}

SparseMatrix stored_sparse(const Matrix& a) { return a.sparseView(); }

TEST(LeastSquares, HasTheValueGradientAndConstantsOfASmallExample) {
  const Matrix a{{2, 1}, {1, 2}, {0, 0}};  // σ = 1 and 3
  const Vector b{{1, 2, 3}};
  for (const Function& f : {least_squares(a, b), least_squares(stored_sparse(a), b)}) {
    EXPECT_EQ(f.value(Vector{{1, 1}}), 7);
    EXPECT_THAT(answer(f, Oracle::gradient, Vector{{1, 1}}), testing::ElementsAre(5, 4));
    EXPECT_GE(f.claims().smooth.value(), 9);
    EXPECT_LE(f.claims().smooth.value(), 9 + 1e-12);
  }
  EXPECT_NEAR(least_squares(a, b).claims().strongly_convex.value(), 1 - 5e-13, 5e-13);
}

TEST(LeastSquares, IsNotStronglyConvexIfWideOrOfLowRank) {
  EXPECT_FALSE(least_squares(Matrix{{1, 2}}, Vector::Ones(1)).claims().strongly_convex);
  EXPECT_FALSE(least_squares(Matrix{{0.1, 0.3}, {0.2, 0.6}}, Vector::Ones(2)).claims().strongly_convex);
}

TEST(LeastSquares, ItsProxAgreesWithEliminationForEveryShapeAndStorage) {
  SeededSource source(1);
  for (int trial = 0; trial < 150; ++trial) {
    const Index rows = source.integer(1, 7);
    const Matrix a = source.real_matrix(rows, source.integer(1, 7));
    const Vector b = source.real_vector(rows);
    const Vector x = source.normal_vector(a.cols()) * std::pow(1e8, source.integer(-1, 1));
    const Function f = trial % 2 == 0 ? least_squares(a, b) : least_squares(stored_sparse(a), b);
    for (const double step : {1e-4, 1.0, 1e-4, 1e4, 1.0}) {
      EXPECT_TRUE(answers(f, Oracle::prox, x, step, least_squares_prox_by_elimination(a, b, x, step)))
          << "trial " << trial;
    }
  }
}

TEST(LeastSquares, ItsSparseFactorisationAgreesWithElimination) {
  SeededSource source(2);
  const Matrix wide = rotated_differences(120);
  for (const Matrix& a : {wide, Matrix(wide.transpose())}) {
    const Vector b = source.normal_vector(a.rows());
    const Vector x = source.normal_vector(a.cols());
    const Function f = least_squares(stored_sparse(a), b);
    for (const double step : {1e-4, 1.0, 1e4}) {
      EXPECT_TRUE(answers(f, Oracle::prox, x, step, least_squares_prox_by_elimination(a, b, x, step)));
    }
  }
}

// The greatest eigenvalues crowd together, which is the hard case for Lanczos.
TEST(LeastSquares, BoundsTheSmoothnessOfALargeSparseMatrixWithinOnePercent) {
  constexpr Index n = 1200;
  const double exact = std::pow(2 * std::cos(std::numbers::pi / (2 * n)), 2);
  const Function f = least_squares(stored_sparse(rotated_differences(n)), Vector::Ones(n - 1));
  EXPECT_GE(f.claims().smooth.value(), exact);
  EXPECT_LE(f.claims().smooth.value(), 1.0102 * exact);
}

TEST(LeastSquares, BoundsTheSmoothnessWhereLanczosEndsAtOnce) {
  for (const double scale : {0.0, 3.0}) {
    const Function f = least_squares(stored_sparse(scale * Matrix::Identity(600, 600)), Vector::Ones(600));
    EXPECT_EQ(f.claims().smooth, scale * scale);
  }
}

TEST(LeastSquares, RefusesDataThatDoNotFitOrAreNotFinite) {
  const Matrix a{{1, 2}, {3, 4}};
  EXPECT_REFUSED(least_squares(a, Vector::Ones(3)), "got 2×2 and 3");
  EXPECT_REFUSED(least_squares(a, Vector::Constant(2, std::nan(""))), "target must be finite");
  EXPECT_REFUSED(least_squares(Matrix(1e200 * a), Vector::Ones(2)), "matrix must be finite");
}

}  // namespace
}  // namespace firmly::detail
