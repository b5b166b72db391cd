#include <firmly/benchmarks/condat.hpp>

#include <gmock/gmock.h>

#include <algorithm>
#include <functional>
#include <random>
#include <vector>

namespace firmly::detail {
namespace {

std::vector<double> simplex_point_by_sorting(std::vector<double> x, double total) {
  std::vector<double> sorted = x;
  std::ranges::sort(sorted, std::greater());
  long double sum = -total;
  long double level = sorted[0] - total;
  for (std::size_t k = 0; k < sorted.size(); ++k) {
    sum += sorted[k];
    level = std::max(level, sum / static_cast<long double>(k + 1));
  }
  for (double& entry : x) entry = static_cast<double>(std::max(entry - level, 0.0L));
  return x;
}

TEST(Condat, ProjectsOnTheSimplexAsSortingDoes) {
  std::mt19937_64 random(1);
  for (std::size_t n = 1; n <= 100; ++n) {
    for (const double total : {0.01, 1.0, 100.0}) {
      std::vector<double> x(n);
      for (double& entry : x) entry = static_cast<double>(random() % 64) / 8 - 4;
      if (n % 3 == 0) std::ranges::sort(x);
      std::vector<double> scratch(n);
      std::vector<double> out(n);
      condat_simplex(x, total, scratch, out);
      EXPECT_THAT(out, testing::Pointwise(testing::DoubleNear(1e-12), simplex_point_by_sorting(x, total)));
    }
  }
}

TEST(Condat, ShrinksOnlyAPointOutsideTheL1Ball) {
  const std::vector<double> x{3, -2, 0.5};
  std::vector<double> scratch(3);
  std::vector<double> out(3);
  condat_l1_ball(x, 3, scratch, out);
  EXPECT_THAT(out, testing::Pointwise(testing::DoubleNear(1e-15), {2.0, -1.0, 0.0}));
  condat_l1_ball(x, 6, scratch, out);
  EXPECT_EQ(out, x);
  condat_l1_ball(x, 0, scratch, out);
  EXPECT_THAT(out, testing::Each(0.0));
}

}  // namespace
}  // namespace firmly::detail
