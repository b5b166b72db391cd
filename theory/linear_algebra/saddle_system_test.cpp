#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/linear_algebra/saddle_system.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

Eigen::SparseMatrix<double> scattered_matrix(Index rows, Index columns, double share, Source& source) {
  Eigen::SparseMatrix<double> matrix(rows, columns);
  for (Index j = 0; j < columns; ++j) {
    for (Index i = 0; i < rows; ++i) {
      if (source.chance(share)) matrix.insert(i, j) = source.normal();
    }
  }
  return matrix;
}

TEST(SaddleSystem, RecoversAKnownSolutionWithoutRefinementHoweverDenseTheFactor) {
  SeededSource source(1);
  for (const double share : {0.0, 0.02, 0.1, 1.0}) {
    const auto a = scattered_matrix(60, 90, share, source);
    const Vector known = source.normal_vector(150);
    Vector right_side(150);
    right_side.head(90) = 2 * known.head(90) + a.transpose() * known.tail(60);
    right_side.tail(60) = a * known.head(90) - 2 * known.tail(60);
    SaddleSystem system({}, a);
    EXPECT_EQ(system.factor(Vector::Constant(150, 2), 0, 0), 0);
    Vector found;
    system.solve(right_side, found, {1, 1}, 0);
    EXPECT_LT((found - known).norm(), 1e-11) << share;
  }
}

TEST(SaddleSystem, RefinesAwayWhatWasAddedToTheDiagonal) {
  // x + y = 3 and x = 1.
  SaddleSystem system({}, Matrix::Ones(1, 1).sparseView());
  system.factor(Vector{{1, 0}}, 0.1, 0.1);
  Vector found;
  EXPECT_GT(system.solve(Vector{{3, 1}}, found, {1e-12, 1e-12}, 0), 1);
  EXPECT_LE(system.solve(Vector{{3, 1}}, found, {1e-12, 1e-12}, 2), 1);
  EXPECT_LT((found - Vector{{1, 2}}).norm(), 1e-12);
}

TEST(SaddleSystem, CountsPivotsOfTheWrongSign) {
  const Matrix indefinite{{1, 2}, {2, 1}};
  SaddleSystem system(indefinite.sparseView(), Eigen::SparseMatrix<double>(0, 2));
  EXPECT_EQ(system.factor(Vector::Zero(2), 0, 0), 1);
  EXPECT_EQ(system.factor(Vector::Constant(2, 1.01), 0, 0), 0);
}

TEST(SaddleSystem, CanBeStoppedInTheMiddleOfAFactorisation) {
  SeededSource source(1);
  bool is_stopped = false;
  SaddleSystem system({}, scattered_matrix(200, 200, 1, source), [&] {
    if (is_stopped) throw std::runtime_error("stopped");
  });
  is_stopped = true;
  EXPECT_THROW(system.factor(Vector::Ones(400), 0, 0), std::runtime_error);
}

}  // namespace
}  // namespace firmly::detail
