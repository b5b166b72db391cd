#include <firmly/benchmarks/comparison.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

TEST(Comparison, BringsEveryMethodToOneTolerance) {
  const auto rows = compare_methods({generate_problem("lasso", {.size = 40}, 3)}, {.tolerance = 1e-8});
  ASSERT_EQ(rows.size(), methods().size());
  for (const Solution& row : rows) {
    EXPECT_EQ(row.status, "optimal") << row.method;
    EXPECT_TRUE(row.compared);
    EXPECT_LE(row.gap, 1e-8);
    EXPECT_NEAR(row.objective / rows[0].objective, 1, 2e-8);
    EXPECT_EQ(row.history.iterations.back(), static_cast<double>(row.iterations));
    EXPECT_LT(row.history.residual.size(), 150);
  }
}

TEST(Comparison, KeepsAMethodThatFails) {
  const auto rows =
      compare_methods({generate_problem("lasso", {}, 3)}, {.methods = {"fista"}, .iteration_limit = 2});
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(rows[0].status, "iteration-limit");
}

TEST(Comparison, NamesTheNearestMethod) {
  EXPECT_THAT([] { compare_methods({}, {.methods = {"amm"}}); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("did you mean admm?")));
}

}  // namespace
}  // namespace firmly::detail
