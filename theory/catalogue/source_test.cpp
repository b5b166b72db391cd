#include <firmly/theory/catalogue/source.hpp>

#include <gmock/gmock.h>

#include <set>

namespace firmly::detail {
namespace {

TEST(Source, GivesTheSequenceOfSplitMix64) {
  SeededSource source(0);
  EXPECT_EQ(source.bits(), 0xe220a8397b1dcdafU);
  EXPECT_EQ(source.bits(), 0x6e789e6aa1b965f4U);
  EXPECT_NE(SeededSource(1).bits(), SeededSource(2).bits());
}

TEST(Source, NormalNumbersHaveTheirMomentsWithinFiveStandardErrors) {
  const Eigen::ArrayXd drawn = SeededSource(1).normal_vector(40'000);
  EXPECT_NEAR(drawn.mean(), 0, 0.025);
  EXPECT_NEAR(drawn.square().mean(), 1, 0.036);
  EXPECT_NEAR(drawn.square().square().mean(), 3, 0.25);
}

TEST(Source, IntegersReachBothEndsAndNoFurther) {
  SeededSource source(1);
  std::set<Index> seen;
  for (int i = 0; i < 200; ++i) seen.insert(source.integer(-1, 2));
  EXPECT_THAT(seen, testing::ElementsAre(-1, 0, 1, 2));
}

TEST(Source, ParametersKeepToTheirRanges) {
  SeededSource source(1);
  bool zero_weight = false;
  for (int i = 0; i < 2000; ++i) {
    const double positive = source.positive();
    ASSERT_TRUE(positive >= 0.01 && positive <= 100) << positive;
    ASSERT_NE(source.nonzero_vector(1)[0], 0);
    ASSERT_GT(source.weights(3, false).values().minCoeff(), 0);
    zero_weight = zero_weight || source.weights(3, true).values().minCoeff() == 0;
  }
  EXPECT_TRUE(zero_weight);
}

}  // namespace
}  // namespace firmly::detail
