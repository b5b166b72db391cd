#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/functions.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

TEST(LinfNorm, ItsProxCutsTheLargestEntriesToOneLevel) {
  const Vector x{{5, -4, 1}};
  EXPECT_THAT(answer(linf_norm(), Oracle::prox, x, 3), testing::ElementsAre(3, -3, 1));
  EXPECT_THAT(answer(linf_norm(3), Oracle::conjugate_prox, x), testing::ElementsAre(2, -1, 0));
  EXPECT_TRUE(answer(linf_norm(), Oracle::prox, x, 10).isZero(0));
  EXPECT_TRUE(answer(linf_norm(0), Oracle::prox, x) == x);
}

TEST(LpNorm, ItsProxUndoesAStepAlongTheGradient) {
  for (const double power : {1.05, 1.5, 3.0, 20.0}) {
    for (const double scale : {1e-8, 1.0, 1e7}) {
      const Vector p = scale * Vector{{1, -0.9, 0, 0.02}};
      const double length = std::pow(p.array().abs().pow(power).sum(), 1 / power);
      const Vector u = p.array().sign() * (p.array().abs() / length).pow(power - 1);
      for (const double step : {1e-4, 1.0, 1e4})
        EXPECT_TRUE(answers(lp_norm(power), Oracle::prox, p + step * u, step, p)) << power;
      EXPECT_TRUE(answers(lp_norm(power), Oracle::conjugate_prox, p + u, 1, u)) << power;
    }
  }
}

TEST(GroupL2Norm, ShrinksEachGroupByItsOwnWeight) {
  const Vector x{{3, 4, -2}};
  EXPECT_EQ(group_l2_norm().value(x), 7);
  EXPECT_TRUE(
      answers(group_l2_norm(Vector{{2, 1}}, Vector{{1, 3}}), Oracle::prox, x, 1, Vector{{2.4, 3.2, 0}}));
}

TEST(SortedL1Norm, PoolsEntriesWhoseOrderTheWeightsWouldReverse) {
  const Function f = sorted_l1_norm(Vector{{3, 1, 1, 1}});
  const Vector x{{-5, 0.5, 6, 2}};
  EXPECT_EQ(f.value(x), 25.5);
  EXPECT_THAT(answer(f, Oracle::prox, x), testing::ElementsAre(-3.5, 0, 3.5, 1));
  EXPECT_EQ(f.conjugate_value(Vector{{2, -2, 1, 0}}), 0);
  EXPECT_TRUE(std::isinf(f.conjugate_value(Vector{{2, -2.1, 0, 0}})));
}

/// Coordinate descent on the dual, which has one bounded variable for each pair of neighbours.
Vector denoised_by_dual_descent(Vector p, double level) {
  Vector flow = Vector::Zero(p.size() - 1);
  for (int sweep = 0; sweep < 1000; ++sweep) {
    for (Index k = 0; k < flow.size(); ++k) {
      const double change = std::clamp(flow[k] + (p[k] - p[k + 1]) / 2, -level, level) - flow[k];
      flow[k] += change;
      p[k] -= change;
      p[k + 1] += change;
    }
  }
  return p;
}

TEST(TotalVariation1d, ItsProxAgreesWithDescentOnTheDual) {
  SeededSource source(3);
  for (const double step : {1e-4, 0.1, 0.5, 1.0, 2.0, 1e4}) {
    for (const Vector& x : {source.normal_vector(9), Vector{{1, 1, -2, -2, 3, 0, 0, 3}}}) {
      EXPECT_TRUE(answers(total_variation_1d(), Oracle::prox, x, step, denoised_by_dual_descent(x, step)));
    }
  }
}

TEST(NuclearNorm, ShrinksTheSingularValuesOfARowMajorMatrix) {
  const Vector x{{3, 0, 4, 0, 2, 0}};  // orthogonal rows, of lengths 5 and 2
  EXPECT_NEAR(nuclear_norm(2, 3).value(x), 7, 1e-14);
  EXPECT_TRUE(answers(nuclear_norm(2, 3), Oracle::prox, x, 3, Vector{{1.2, 0, 1.6, 0, 0, 0}}));
  EXPECT_TRUE(answers(nuclear_norm(3, 2), Oracle::prox, Vector{{3, 0, 0, 2, 4, 0}}, 1,
                      Vector{{2.4, 0, 0, 1, 3.2, 0}}));
}

TEST(Norms, RefuseAParameterWithTheRuleThatItBreaks) {
  EXPECT_REFUSED(linf_norm(-1), "weight must not be negative");
  EXPECT_REFUSED(lp_norm(0.5), "power must be at least 1; got 0.5");
  EXPECT_REFUSED(group_l2_norm(1.5), "size must be a whole number");
  EXPECT_REFUSED((group_l2_norm(2.0, Vector{{1, 2}})), "needs a vector of as many sizes");
  EXPECT_REFUSED((sorted_l1_norm(Vector{{1, 2}})), "weight must not increase; got 2 after 1");
  EXPECT_REFUSED(total_variation_1d(-1), "weight must not be negative");
  EXPECT_REFUSED(nuclear_norm(0, 2), "at least 1 × 1, with at most 1e8 entries; got 0 × 2");
}

}  // namespace
}  // namespace firmly::detail
