#include <firmly/properties/rates/path.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::detail {
namespace {

std::optional<IteratePath> path_of(const std::string& method, const std::string& problem) {
  return follow_path(stage_methods({.methods = {method}, .problems = {problem}, .iterations = 25}).at(0), 25);
}

TEST(IteratePaths, FollowTheSpiralOfAnAveragedRotation) {
  const IteratePath path = path_of("krasnoselskii-mann", "rotation").value_or(IteratePath{});
  ASSERT_EQ(path.x.size(), 26);
  const double angle = std::asin(0.2);
  for (std::size_t i = 0; i < path.x.size(); ++i) {
    const double k = path.iterations[i];
    EXPECT_NEAR(path.x[i], std::pow(std::cos(angle), k) * std::cos(k * angle), 1e-13);
    EXPECT_NEAR(path.y[i], std::pow(std::cos(angle), k) * std::sin(k * angle), 1e-13);
  }
}

TEST(IteratePaths, OutlineTheSets) {
  const IteratePath path = path_of("douglas-rachford", "two-lines").value_or(IteratePath{});
  ASSERT_EQ(path.sets.size(), 2);
  EXPECT_NEAR(path.sets[0].y.at(0) / path.sets[0].x.at(0), std::tan(std::asin(0.2)), 1e-13);
  EXPECT_THAT(path.sets[1].y, testing::Each(0.0));
}

TEST(IteratePaths, AreOnlyForThePlane) { EXPECT_FALSE(path_of("fista", "lasso")); }

}  // namespace
}  // namespace firmly::detail
