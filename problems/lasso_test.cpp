#include <firmly/problems/lasso.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::detail {
namespace {

/// A = diag(1, 2) and b = (3, ¼). At λ = 1 the solution is (2, 0), with the value 2.53125.
ProblemPtr diagonal_lasso(std::optional<double> lambda) {
  return lasso("diagonal", {Matrix{{1, 0}, {0, 2}}.sparseView(), Vector{{3, 0.25}}}, lambda);
}

TEST(Lasso, ResidualsVanishAtTheClosedFormSolution) {
  const Kkt kkt = diagonal_lasso(1)->kkt({.x = Vector{{2, 0}}});
  EXPECT_EQ(kkt.objective, 2.53125);
  EXPECT_EQ(kkt.error(), 0);
}

TEST(Lasso, ScalesTheResidualIntoTheDualDomain) {
  // At 0 the gradient is (−3, −½), so v = −b/3, whose dual value is (5/18)‖b‖².
  const Kkt kkt = diagonal_lasso(1)->kkt({.x = Vector::Zero(2)});
  EXPECT_DOUBLE_EQ(kkt.dual_objective, 5.0 / 18 * 9.0625);
  EXPECT_DOUBLE_EQ(kkt.dual.relative(), 2.0 / (1 + 3));
  EXPECT_DOUBLE_EQ(kkt.relative_gap(), 4.0 / 9);
}

TEST(Lasso, MeetsNoToleranceAtNaN) {
  EXPECT_TRUE(std::isinf(diagonal_lasso(1)->kkt({.x = Vector{{2, std::nan("")}}}).error()));
}

TEST(Lasso, NamesItsDefaultLambda) { EXPECT_EQ(diagonal_lasso({})->name(), "lasso(diagonal, λ=0.3)"); }

TEST(Lasso, RefusesALambdaThatIsNotPositive) {
  for (const double lambda : {0.0, -1.0, std::nan("")}) {
    EXPECT_THAT([&] { diagonal_lasso(lambda); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("λ > 0")));
  }
}

TEST(Lasso, IsGeneratedFromItsSeedAlone) {
  const auto value = [](std::uint64_t seed) {
    return generate_problem("lasso", {.size = 30}, seed)->kkt({.x = Vector::Ones(30)}).objective;
  };
  EXPECT_EQ(value(1), value(1));
  EXPECT_NE(value(1), value(2));
  EXPECT_THAT([] { generate_problem("laso", {}, 1); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("did you mean lasso?")));
}

}  // namespace
}  // namespace firmly::detail
