#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/sets.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

testing::AssertionResult projects(const Set& set, const Vector& x, const Vector& expected) {
  return answers(set, Oracle::project, x, 1, expected);
}

/// Finds by bisection the level at which Σ (xᵢ − level)₊ is the total.
Vector simplex_by_bisection(const Vector& x, double total) {
  long double high = x.maxCoeff();
  long double low = high - total;
  for (int i = 0; i < 80; ++i) {
    const long double level = (low + high) / 2;
    long double sum = 0;
    for (const double entry : x) sum += std::max(entry - level, 0.0L);
    (sum > total ? low : high) = level;
  }
  Vector nearest = x;
  for (double& entry : nearest) entry = static_cast<double>(std::max(entry - high, 0.0L));
  return nearest;
}

TEST(Box, ClampsToBoundsThatMayBeVectorsOrInfinite) {
  const Set set = box(Vector{{0, -infinity, -2}}, 1.0);
  EXPECT_EQ(set.dimension(), 3);
  EXPECT_TRUE(projects(set, Vector{{-5, -5, 5}}, Vector{{0, -5, 1}}));
  EXPECT_TRUE(projects(box(-1.0, 2.0), Vector{{-5, 0.5, 5}}, Vector{{-1, 0.5, 2}}));
  EXPECT_TRUE(set.contains(Vector{{0, -5, 1}}));
  EXPECT_FALSE(set.contains(Vector{{-1e-300, -5, 1}}));
  EXPECT_EQ(set.support(Vector{{3, 0, -2}}), 7);
  EXPECT_EQ(set.support(Vector{{0, -1, 0}}), infinity);
}

TEST(L2Ball, PullsAPointTowardsItsCentre) {
  const Set set = l2_ball(5, Vector{{1, 1}});
  EXPECT_TRUE(projects(set, Vector{{7, 9}}, Vector{{4, 5}}));
  EXPECT_TRUE(projects(set, Vector{{1, 1}}, Vector{{1, 1}}));
  EXPECT_TRUE(projects(l2_ball(0, 2.0), Vector{{7, 9}}, Vector{{2, 2}}));
  EXPECT_FALSE(set.contains(Vector{{4, 5 + 1e-11}}));
  EXPECT_DOUBLE_EQ(set.support(Vector{{3, -4}}), 24);
}

TEST(L2Ball, ProjectsAPointWhoseSquareOverflows) {
  EXPECT_THAT(answer(l2_ball(5), Oracle::project, Vector{{3e200, 4e200}}),
              testing::ElementsAre(testing::DoubleEq(3), testing::DoubleEq(4)));
}

TEST(Halfspace, MovesOnlyOutsidePointsAlongTheNormal) {
  const Set set = halfspace(Vector{{3, 4}}, 10);
  EXPECT_TRUE(projects(set, Vector{{5, 5}}, Vector{{2, 1}}));
  EXPECT_TRUE(projects(set, Vector{{-5, 5}}, Vector{{-5, 5}}));
  EXPECT_FALSE(set.contains(Vector{{2, 1 + 1e-11}}));
  EXPECT_DOUBLE_EQ(set.support(Vector{{6, 8}}), 20);
  EXPECT_EQ(set.support(Vector{{-3, -4}}), infinity);
  EXPECT_EQ(set.support(Vector{{4, 3}}), infinity);
}

TEST(Halfspace, ContainsItsProjectionOfAFarPointOnTheNormal) {
  SeededSource source(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Vector normal = source.nonzero_vector(source.integer(1, 5));
    const Set set = halfspace(normal, source.real());
    EXPECT_TRUE(set.contains(answer(set, Oracle::project, 1e8 * normal))) << "trial " << trial;
  }
}

TEST(Simplex, AgreesWithBisectionOnTiedSortedAndShiftedPoints) {
  SeededSource source(2);
  for (int trial = 0; trial < 400; ++trial) {
    Vector x = source.real_vector(source.integer(1, 70)) * source.log_uniform(1e-8, 1e6);
    if (source.chance(0.3)) std::sort(x.data(), x.data() + x.size());
    if (source.chance(0.3)) x.array() += 1e8;
    const double total = source.positive();
    const Set set = simplex(total);
    EXPECT_TRUE(projects(set, x, simplex_by_bisection(x, total))) << "trial " << trial;
    EXPECT_TRUE(set.contains(answer(set, Oracle::project, x))) << "trial " << trial;
  }
}

TEST(Simplex, NeedsBothTheSumAndTheSigns) {
  EXPECT_FALSE(simplex(2).contains(Vector{{1, 1 + 1e-11}}));
  EXPECT_FALSE(simplex(2).contains(Vector{{3, -1}}));
  EXPECT_EQ(simplex(2).support(Vector{{-3, -1}}), -2);
}

TEST(Sets, ClaimToBeConesOnlyWhenTheyAre) {
  EXPECT_TRUE(box(0.0, infinity).claims().cone);
  EXPECT_FALSE(box(1.0, infinity).claims().cone);
  EXPECT_TRUE(halfspace(Vector{{1, 2}}).claims().cone);
  EXPECT_FALSE(halfspace(Vector{{1, 2}}, 1).claims().cone);
}

TEST(Sets, RefuseParametersThatLeaveNoSet) {
  EXPECT_REFUSED(box(2.0, 1.0), "got 2 and 1");
  EXPECT_REFUSED(box(infinity, infinity), "with a number between them");
  EXPECT_REFUSED(box(std::nan(""), 1.0), "lower ≤ upper");
  EXPECT_REFUSED(box(Vector::Zero(2), Vector::Ones(3)), "dimensions must agree; got 2 and 3");
  EXPECT_REFUSED(l2_ball(-1), "radius must not be negative");
  EXPECT_REFUSED(l2_ball(1, infinity), "centre must be finite");
  EXPECT_REFUSED(simplex(0), "total must be positive");
  EXPECT_REFUSED(halfspace(Vector::Zero(2)), "normal must not be zero");
  EXPECT_REFUSED(halfspace(Vector::Ones(2), infinity), "offset must be finite");
}

}  // namespace
}  // namespace firmly::detail
