#include <firmly/benchmarks/comparison.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

std::vector<Solution> lasso_contest(CompareOptions options) {
  return MethodContest(std::move(options)).run(*generate_problem("lasso", {.size = 40}, 3));
}

TEST(Comparison, BringsEachMethodToOneTolerance) {
  const auto rows = lasso_contest({.methods = {"default", "fista", "admm", "douglas-rachford"},
                                   .each = {.tolerance = 1e-8},
                                   .repeats = 3,
                                   .seconds_for_repeats = 1e9});
  ASSERT_EQ(rows.size(), 4);
  for (const Solution& row : rows) {
    EXPECT_EQ(row.status, "optimal") << row.method;
    EXPECT_TRUE(row.compared);
    EXPECT_LE(row.gap, 1e-8);
    EXPECT_NEAR(row.objective / rows[0].objective, 1, 2e-8);
    EXPECT_EQ(row.history.iterations.back(), static_cast<double>(row.iterations));
    EXPECT_THAT(row.repeat_seconds, testing::AllOf(testing::SizeIs(3), testing::Contains(row.seconds)));
  }
}

TEST(Comparison, KeepsAMethodThatFails) {
  const auto rows = lasso_contest({.methods = {"fista"}, .each = {.iteration_limit = 2}});
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(rows[0].status, "iteration-limit");
}

TEST(Comparison, TuningFindsALongerStepThatGetsFurther) {
  CompareOptions options{.methods = {"forward-backward"}, .each = {.iteration_limit = 10}};
  const Solution plain = lasso_contest(options).at(0);
  options.trials = 3;
  const Solution tuned = lasso_contest(options).at(0);
  EXPECT_LT(tuned.gap, plain.gap);
  EXPECT_EQ(tuned.settings.at(0).name, "step");
}

TEST(Comparison, NamesTheNearestMethod) {
  EXPECT_THAT([] { lasso_contest({.methods = {"amm"}}); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("did you mean admm?")));
}

}  // namespace
}  // namespace firmly::detail
