#include <firmly/problems/linear_model.hpp>
#include <firmly/problems/programs/quadratic_problem.hpp>
#include <firmly/solvers/solve.hpp>

#include <gmock/gmock.h>

#include <fstream>
#include <set>
#include <sstream>

namespace firmly::detail {
namespace {

bool is_only_sublinear(std::string_view method) { return method == "halpern" || method == "subgradient"; }

TEST(Solve, EveryMethodFindsTheClosedFormWhateverTheUnits) {
  // With orthogonal columns, xᵢ = soft(aᵢbᵢ, λ)/aᵢ². The second column is empty.
  const Matrix matrix{{1, 0, 0, 0}, {0, 0, 1e4, 0}, {0, 0, 0, 2}};
  const auto problem =
      linear_model("lasso", "diagonal", {matrix.sparseView(), Vector{{3, -5, 0.25}}}, {.l1 = 1});
  for (const std::string& method : applicable_methods(*problem)) {
    if (is_only_sublinear(method)) continue;
    const Answer answer = solve(*problem, {.method = method, .tolerance = 1e-10, .iteration_limit = 100'000});
    EXPECT_EQ(answer.reason, StopReason::converged) << method;
    EXPECT_LT((answer.point.x - Vector{{2, 0, -49999e-8, 0}}).norm(), 1e-4) << method;
    EXPECT_NEAR(answer.kkt.objective, 2.53125 + 49999e-8 + 0.5e-8, 1e-9) << method;
    EXPECT_NEAR(problem->kkt(answer.point).dual_objective, answer.kkt.objective, 1e-9);
  }
}

TEST(Solve, AnswersZeroForAMatrixOfZeros) {
  const auto problem = linear_model("lasso", "zeros", {SparseMatrix(2, 3), Vector{{1, 2}}}, {.l1 = 1});
  for (const std::string& method : applicable_methods(*problem)) {
    if (is_only_sublinear(method)) continue;
    const Answer answer = solve(*problem, {.method = method, .iteration_limit = 100'000});
    EXPECT_EQ(answer.reason, StopReason::converged) << method;
    EXPECT_EQ(answer.kkt.objective, 2.5);
  }
}

TEST(Solve, RunsEveryMethodOnSomeClassToTheObjectiveOfTheDefaultSolver) {
  std::set<std::string> agreed;
  for (const ProblemClass& kind : problem_classes()) {
    const ProblemPtr problem = generate_problem(kind.name, {.size = 6}, 1);
    const Answer reference = solve(*problem, {.tolerance = 1e-8});
    ASSERT_EQ(reference.status(), "optimal") << kind.name;
    const std::vector<std::string> applicable = applicable_methods(*problem);
    std::size_t solved = 0;
    for (const std::string& method : applicable) {
      const Answer answer = solve(*problem, {.method = method,
                                             .tolerance = 1e-3,
                                             .iteration_limit = 3000,
                                             .settings = {.inner_iterations = 100}});
      EXPECT_NE(answer.reason, StopReason::diverged) << method << " on " << kind.name;
      if (answer.reason != StopReason::converged) continue;
      ++solved;
      agreed.insert(method);
      EXPECT_NEAR(answer.kkt.objective, reference.kkt.objective,
                  0.02 * (1 + std::abs(reference.kkt.objective)))
          << method << " on " << kind.name;
    }
    EXPECT_GT(solved, std::max<std::size_t>(8, applicable.size() * 2 / 3)) << kind.name;
  }
  EXPECT_THAT(agreed, testing::UnorderedElementsAreArray(solver_and_method_names()));
}

TEST(Solve, SaysWhichMethodsApplyWhenOneDoesNot) {
  const auto problem = generate_problem("lasso", {.size = 5}, 1);
  EXPECT_THAT([&] { solve(*problem, {.method = "dykstra"}); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("these do: ")));
}

TEST(Solve, CertifiesByTheDriftOfAPlainMethodOrALayer) {
  // x + y ≥ 3 on the unit square; and min −x over x ≥ y ≥ 0.
  QuadraticProgram program{.hessian = SparseMatrix(2, 2),
                           .cost = Vector{{-1, 0}},
                           .matrix = Matrix{{1, 1}}.sparseView(),
                           .row_lower = Vector::Constant(1, 3),
                           .row_upper = Vector::Constant(1, INFINITY),
                           .lower = Vector::Zero(2),
                           .upper = Vector::Ones(2)};
  const ProblemPtr infeasible = quadratic_problem("lp", program);
  program.matrix.coeffRef(0, 1) = -1;
  program.row_lower[0] = 0;
  program.upper.setConstant(INFINITY);
  const ProblemPtr unbounded = quadratic_problem("lp", program);
  for (const char* method : {"pdhg", "admm", "restarted-pdhg", "adaptive-admm"}) {
    EXPECT_EQ(solve(*infeasible, {.method = method, .iteration_limit = 5000}).status(), "infeasible")
        << method;
    EXPECT_EQ(solve(*unbounded, {.method = method, .iteration_limit = 5000}).status(), "unbounded") << method;
  }
}

TEST(Solve, KeepsItsBestPointWhenItDiverges) {
  const auto problem = generate_problem("lasso", {}, 1);
  const Answer answer = solve(
      *problem, {.method = "forward-backward", .settings = {.given = {{"step", 5}}, .unguarded = true}});
  EXPECT_EQ(answer.reason, StopReason::diverged);
  EXPECT_LE(answer.kkt.error(), answer.history.front().error);
  EXPECT_EQ(problem->kkt({.x = answer.point.x}).error(), answer.kkt.error());
}

TEST(Solve, SaysWhichLimitStoppedIt) {
  const auto problem = generate_problem("lasso", {}, 1);
  EXPECT_EQ(solve(*problem, {.iteration_limit = 3}).reason, StopReason::iteration_limit);
  EXPECT_EQ(solve(*problem, {.time_limit = 1e-9}).reason, StopReason::time_limit);
  EXPECT_THROW(solve(*problem, {.tolerance = 0}), std::invalid_argument);
}

TEST(Solve, MatchesTheReferenceObjectivesOfRealFiles) {
  const std::filesystem::path folder = FIRMLY_SOURCE_DIR "/../shared/data";
  std::ifstream reference(folder / "reference.csv");
  if (!reference) GTEST_SKIP() << "no reference data in " << folder;
  constexpr std::string_view flags = "--problem lasso --lambda ";
  int solved = 0;
  for (std::string line; std::getline(reference, line);) {
    std::istringstream row(line);
    std::vector<std::string> cells;
    for (std::string cell; std::getline(row, cell, ',');) cells.push_back(cell);
    if (!line.starts_with("libsvm/") || !cells.at(1).starts_with(flags)) continue;
    const auto problem =
        load_problem(folder / cells[0], {.lambda = std::stod(cells[1].substr(flags.size()))});
    const Answer answer = solve(*problem, {.tolerance = 1e-9, .iteration_limit = 2000});
    EXPECT_EQ(answer.reason, StopReason::converged) << line;
    EXPECT_NEAR(answer.kkt.objective / std::stod(cells.at(5)), 1, 1e-12) << line;
    ++solved;
  }
  EXPECT_GT(solved, 0);
}

}  // namespace
}  // namespace firmly::detail
