#include <firmly/algorithms/inner/inner_solver.hpp>
#include <firmly/theory/catalogue.hpp>

#include <gtest/gtest.h>

namespace firmly::detail {
namespace {

// With AᵀA = [[2, 1], [1, 2]] the answers below follow by hand.
LinearMap three_rows() { return dense_matrix(Matrix{{1, 0}, {0, 1}, {1, 1}}); }

struct InnerOutcome {
  Vector x;
  double error;
  std::int64_t calls;
};

InnerOutcome solve_inner(const Subject& part, const Subject& map, const Vector& right_side,
                         std::int64_t iterations = 5000) {
  std::int64_t calls = 0;
  InnerSolver solver({part, calls}, {.map = {map, calls}, .weight = 1}, 2, iterations);
  Vector x = Vector::Zero(2);
  solver.solve(right_side, x);
  return {x, solver.error(1e-15), calls};
}

TEST(InnerSolver, FactorsAQuadratic) {
  const InnerOutcome outcome = solve_inner(squared_l2_norm(), three_rows(), Vector{{5, 7}});
  EXPECT_LT((outcome.x - Vector{{1, 2}}).norm(), outcome.error);
  EXPECT_LT(outcome.error, 1e-9);
  EXPECT_LE(outcome.calls, 9);
}

TEST(InnerSolver, FactorsAnOperatorThatIsNoGradient) {
  const InnerOutcome outcome = solve_inner(skew(Matrix{{0, 9}, {-9, 0}}), three_rows(), Vector{{22, -4}});
  EXPECT_LT((outcome.x - Vector{{1, 2}}).norm(), 1e-9);
  EXPECT_LE(outcome.calls, 9);
}

TEST(InnerSolver, CallsTheResolventOnceWhereTheColumnsAreOrthogonal) {
  const InnerOutcome outcome = solve_inner(l1_norm(), diagonal_map(Vector{{2, -2}}), Vector{{5, 0.5}});
  EXPECT_EQ(outcome.x, (Vector{{1, 0}}));
  EXPECT_EQ(outcome.calls, 1);
}

TEST(InnerSolver, BoundsTheErrorOfAnIterationThatIsCutShort) {
  for (const std::int64_t iterations : {1, 3, 5000}) {
    const InnerOutcome outcome = solve_inner(l1_norm(), three_rows(), Vector{{5, 6}}, iterations);
    const double error = (outcome.x - Vector{{1, 2}}).norm();
    EXPECT_LE(error, outcome.error);
    EXPECT_EQ(error < 1e-6, iterations == 5000);
    EXPECT_EQ(outcome.error < 1e-6, iterations == 5000);
  }
}

TEST(InnerSolver, FindsOneOfManyMinimisersAndPromisesNothingOfIt) {
  const InnerOutcome outcome = solve_inner(zero_function(), dense_matrix(Matrix{{1, 1}}), Vector{{3, 3}});
  EXPECT_NEAR(outcome.x.sum(), 3, 1e-9);
  EXPECT_TRUE(std::isinf(outcome.error));
}

}  // namespace
}  // namespace firmly::detail
