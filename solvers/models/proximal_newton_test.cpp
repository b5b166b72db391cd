#include <firmly/problems/models/fixtures_test.hpp>
#include <firmly/solvers/models/face_factor.hpp>
#include <firmly/solvers/solve.hpp>
#include <firmly/theory/catalogue/source.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

TEST(ProximalNewton, AndTheSplittingsFindEveryClosedForm) {
  for (const SolvedModel& solved : solved_models()) {
    for (const char* method : {"proximal-newton", "restarted-pdhg", "adaptive-admm"}) {
      const Answer answer =
          solve(*solved.problem(), {.method = method, .tolerance = 1e-9, .iteration_limit = 100'000});
      EXPECT_EQ(answer.status(), "optimal") << solved.kind << " by " << method;
      EXPECT_NEAR(answer.kkt.objective, solved.value, 1e-7) << solved.kind << " by " << method;
      EXPECT_LT((answer.point.x - solved.x).norm(), 1e-6) << solved.kind << " by " << method;
    }
  }
}

TEST(ProximalNewton, SolvesWithRepeatedEmptyAndHugeColumns) {
  SeededSource source(2);
  Matrix matrix = source.normal_matrix(40, 8);
  Vector labels = matrix.col(0) + source.normal_vector(40);
  for (double& label : labels) label = label > 0 ? 1 : -1;
  matrix.col(1) = matrix.col(0);
  matrix.col(2).setZero();
  matrix.col(3) *= 1e7;
  for (SolvedModel solved : solved_models()) {
    solved.matrix = matrix;
    solved.targets = labels;
    const bool is_infeasible = solved.kind == "max-margin" || solved.kind == "basis-pursuit";
    EXPECT_EQ(solve(*solved.problem()).status(), is_infeasible ? "infeasible" : "optimal") << solved.kind;
  }
}

TEST(ProximalNewton, AndTheSplittingsLetTheInterceptAbsorbAnOffset) {
  const Matrix times = Matrix{{0}, {1}, {2}, {3}}.array() + 1.7e9;
  const Vector labels{{-1, -1, 1, 1}};
  // By symmetry the predictions are x·(−3, −1, 1, 3)/2. This weight makes the logistic loss stationary at 2.
  const double weight = 3 / (1 + std::exp(3.0)) + 1 / (1 + std::exp(1.0));
  const std::vector<SolvedModel> models{
      {"least-squares", {.intercept = true}, times, labels, Vector{{0.8}}},
      {"logistic", {.loss = Loss::logistic, .l1 = weight, .intercept = true}, times, labels, Vector{{2}}},
      {"svm", {.loss = Loss::hinge, .l2 = 1, .intercept = true}, times, labels, Vector{{1}}},
      {"max-margin", {.loss = Loss::margin, .l2 = 1, .intercept = true}, times, labels, Vector{{2}}}};
  for (const SolvedModel& solved : models) {
    for (const char* method : {"proximal-newton", "restarted-pdhg"}) {
      const Answer answer = solve(*solved.problem(), {.method = method, .iteration_limit = 100'000});
      EXPECT_EQ(answer.status(), "optimal") << solved.kind << " by " << method;
      EXPECT_NEAR(answer.point.x[0], solved.x[0], 1e-2) << solved.kind << " by " << method;
    }
  }
}

TEST(ProximalNewton, SolvesOrRefutesSmallEquationsBesideALargeOne) {
  SolvedModel equations{"basis-pursuit",
                        {.loss = Loss::equality, .l1 = 1},
                        Matrix{{1e7, 0}, {0, 1}, {0, 1}},
                        Vector{{1e7, 1, 2}},
                        {}};
  EXPECT_EQ(solve(*equations.problem()).status(), "infeasible");
  equations.matrix = Matrix{{1e9, 1e9}, {1, 2}};
  equations.targets = Vector{{0, 1}};
  const Answer answer = solve(*equations.problem());
  EXPECT_EQ(answer.status(), "optimal");
  EXPECT_LT((answer.point.x - Vector{{-1, 1}}).norm(), 1e-5);
}

TEST(ProximalNewton, SolvesEveryGeneratedModelSoThatXAlonePasses) {
  for (const SolvedModel& solved : solved_models()) {
    const ProblemPtr problem =
        generate_problem(solved.kind, {.intercept = solved.model.intercept, .size = 60}, 1);
    const Answer answer = solve(*problem, {.tolerance = 1e-9});
    EXPECT_EQ(answer.status(), "optimal") << problem->name();
    EXPECT_LT(problem->kkt({.x = answer.point.x}).error(), 1e-6) << problem->name();
  }
}

TEST(ProximalNewton, ApproachesTheInfimumOfSeparableLogisticData) {
  const SolvedModel apart{"logistic", {.loss = Loss::logistic}, Matrix{{1}, {-2}}, Vector{{1, -1}}, {}};
  const Answer answer = solve(*apart.problem());
  EXPECT_EQ(answer.status(), "optimal");
  EXPECT_LT(answer.kkt.objective, 1e-6);
}

TEST(ProximalNewton, SolvesWideModelsWithATinyLambda) {
  for (const char* kind : {"lasso", "group-lasso"}) {
    const ProblemPtr problem = generate_problem(kind, {.lambda = 1e-5, .size = 240}, 1);
    EXPECT_EQ(solve(*problem, {.iteration_limit = 20'000}).status(), "optimal") << kind;
  }
}

TEST(Consensus, IsSplitAmongItsAgents) {
  const ProblemPtr problem =
      generate_problem("consensus", {.parameters = {{"agents", {5.0}}}, .size = 10}, 1);
  EXPECT_EQ(problem->formulations().front()().splitting.terms(""), 6);
  for (const char* method : {"consensus-douglas-rachford", "generalized-forward-backward"})
    EXPECT_EQ(solve(*problem, {.method = method}).status(), "optimal") << method;
}

TEST(FaceFactor, SolvesWhatIsLeftAfterARemoval) {
  FaceFactor factor(Matrix{{4, 1, 2}, {1, 3, 1}, {2, 1, 5}});
  EXPECT_LT((factor.solve(Vector{{7, 5, 8}}) - Vector::Ones(3)).norm(), 1e-11);
  factor.remove(0);
  EXPECT_LT((factor.solve(Vector{{4, 6}}) - Vector::Ones(2)).norm(), 1e-11);
}

}  // namespace
}  // namespace firmly::detail
