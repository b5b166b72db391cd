#include <firmly/problems/classes/matrix_completion.hpp>
#include <firmly/problems/classes/matrix_game.hpp>
#include <firmly/problems/classes/total_variation.hpp>
#include <firmly/solvers/solve.hpp>
#include <firmly/theory/structure.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::detail {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

std::vector<ProblemPtr> small_problems() {
  return {
      generate_problem("total-variation", {.size = 30}, 1),
      generate_problem("total-variation", {.lambda = 0.02, .parameters = {{"blur", {0.6}}}, .size = 30}, 1),
      total_variation("signal", {Vector{{0, 1, 0.5, 3, 2, 2.5, 0}}, 7, 1, 0.3, 0.6}),
      generate_problem("water-filling", {.size = 12}, 1),
      generate_problem("max-entropy", {.size = 25}, 1),
      generate_problem("matrix-game", {.size = 6}, 1),
      generate_problem("matrix-completion", {.size = 20}, 1)};
}

TEST(Classes, EveryFormulationReachesTheValueOfTheDefaultSolver) {
  for (const ProblemPtr& problem : small_problems()) {
    const Answer usual = solve(*problem, {.tolerance = 1e-9});
    ASSERT_EQ(usual.status(), "optimal") << problem->name();
    const std::vector<std::string> applicable = applicable_methods(*problem);
    for (const char* method :
         {"newton-multipliers", "restarted-pdhg", "restarted-fista", "adaptive-admm", "douglas-rachford"}) {
      if (std::ranges::count(applicable, method) == 0) continue;
      const Answer answer = solve(*problem, {.method = method, .iteration_limit = 100'000});
      EXPECT_EQ(answer.status(), "optimal") << problem->name() << " by " << method;
      EXPECT_NEAR(answer.kkt.objective, usual.kkt.objective, 1e-5 * (1 + std::abs(usual.kkt.objective)));
    }
  }
}

TEST(Classes, AnAccurateAnswerIsRecognisedWithoutItsMultipliers) {
  for (const ProblemPtr& problem : small_problems()) {
    Vector x = solve(*problem, {.tolerance = 1e-10}).point.x;
    EXPECT_LE(problem->kkt({.x = x}).error(), 1e-8) << problem->name();
    x[1] += 0.01;
    EXPECT_GT(problem->kkt({.x = x}).error(), 1e-5) << problem->name();
  }
}

TEST(Classes, NeverAcceptANanOrAWrongLength) {
  for (const ProblemPtr& problem : small_problems()) {
    const Candidate answer = solve(*problem).point;
    for (const auto member : {&Candidate::x, &Candidate::multipliers}) {
      Candidate broken = answer;
      (broken.*member).tail(1).setConstant(std::nan(""));
      EXPECT_TRUE(std::isinf(problem->kkt(broken).error())) << problem->name();
      (broken.*member).setZero(1000);
      EXPECT_THROW(problem->kkt(broken), std::invalid_argument);
    }
  }
}

TEST(TotalVariation, MovesEachSideOfAJumpByLambdaOverItsWidth) {
  const Answer signal = solve(*total_variation("step", {Vector{{0, 3}}, 1, 2, 0.5}));
  EXPECT_THAT(signal.point.x, testing::ElementsAre(0.5, 2.5));
  const Answer image = solve(*total_variation("edge", {Vector{{0, 0, 3, 0, 0, 3}}, 2, 3, 0.5}));
  EXPECT_THAT(image.point.x, Pointwise(DoubleNear(1e-12), {0.25, 0.25, 2.5, 0.25, 0.25, 2.5}));
}

TEST(TotalVariation, JudgesADeblurringAlikeAtEveryLevel) {
  Vector steps = Vector::Zero(40);
  steps.segment(10, 15).setConstant(2);
  const Answer plain = solve(*total_variation("steps", {steps, 1, 40, 0.1, 2}), {.tolerance = 1e-9});
  for (const double level : {0.0, 2e6, -1e8}) {
    const ProblemPtr problem = total_variation("steps", {steps.array() + level, 1, 40, 0.1, 2});
    const Kkt flat = problem->kkt({.x = Vector::Constant(40, level + 0.75)});
    EXPECT_GT(flat.dual.relative(), 0.1) << level;
    EXPECT_GT(flat.relative_gap(), 0.1) << level;
    const Answer answer = solve(*problem, {.tolerance = 1e-5, .iteration_limit = 100'000});
    EXPECT_EQ(answer.status(), "optimal") << level;
    EXPECT_NEAR(answer.kkt.objective, plain.kkt.objective, 1e-4) << level;
  }
}

TEST(TotalVariation, AcceptsItsOwnAnswersWithoutTheirMultipliers) {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const ProblemPtr problem = generate_problem("total-variation", {}, seed);
    EXPECT_LE(problem->kkt({.x = solve(*problem).point.x}).error(), 1e-6) << seed;
  }
}

// Against (p, 1 − p) the rows pay 4p − 1 and 1 − 3p, which meet at p = 2/7.
TEST(MatrixGame, FindsBothMixturesAtEveryScale) {
  for (const double scale : {1.0, 1e6}) {
    const ProblemPtr game = matrix_game("two", as_sparse(Matrix(scale * Matrix{{3, -1}, {-2, 1}})));
    const Answer answer = solve(*game, {.tolerance = 1e-10});
    EXPECT_NEAR(answer.kkt.objective / scale, 1.0 / 7, 1e-9);
    EXPECT_NEAR(answer.point.x[0], 2.0 / 7, 1e-9);
    EXPECT_NEAR(answer.point.multipliers[0], 3.0 / 7, 1e-9);
  }
}

TEST(MatrixCompletion, LowersTheSingularValuesOfAWholeMatrixAndFillsAHole) {
  const Answer whole = solve(*matrix_completion("whole", Matrix{{3, 0, 0}, {0, -0.5, 0}}, 1));
  EXPECT_THAT(whole.point.x, Pointwise(DoubleNear(1e-12), {2.0, 0.0, 0.0, 0.0, 0.0, 0.0}));
  Matrix products = Vector{{1, 2, 3, 2}} * Vector{{2, 1, 3}}.transpose();
  products(1, 0) = std::nan("");
  EXPECT_NEAR(solve(*matrix_completion("hole", products, 1e-3)).point.x[3], 4, 0.01);
}

TEST(MatrixCompletion, RefusesALongDecompositionUnlessTheLimitIsRaised) {
  EXPECT_THROW(generate_problem("matrix-completion", {.size = 900'000}, 1), std::invalid_argument);
  EXPECT_THROW(generate_problem("matrix-completion", {.parameters = {{"max-work", {999}}}, .size = 100}, 1),
               std::invalid_argument);
  EXPECT_NO_THROW(
      generate_problem("matrix-completion", {.parameters = {{"max-work", {1e3}}}, .size = 100}, 1));
}

}  // namespace
}  // namespace firmly::detail
