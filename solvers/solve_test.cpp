#include <firmly/problems/linear_model.hpp>
#include <firmly/solvers/solve.hpp>

#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

namespace firmly::detail {
namespace {

TEST(Solve, EveryMethodFindsTheClosedFormWhateverTheUnits) {
  // With orthogonal columns, xᵢ = soft(aᵢbᵢ, λ)/aᵢ². The second column is empty.
  const Matrix matrix{{1, 0, 0, 0}, {0, 0, 1e4, 0}, {0, 0, 0, 2}};
  const auto problem =
      linear_model("lasso", "diagonal", {matrix.sparseView(), Vector{{3, -5, 0.25}}}, {.l1 = 1});
  for (const Method& method : methods()) {
    const Answer answer = solve(*problem, {.method = method.name, .tolerance = 1e-10});
    EXPECT_EQ(answer.reason, StopReason::converged) << method.name;
    EXPECT_LT((answer.point.x - Vector{{2, 0, -49999e-8, 0}}).norm(), 1e-4) << method.name;
    EXPECT_NEAR(answer.kkt.objective, 2.53125 + 49999e-8 + 0.5e-8, 1e-9) << method.name;
    EXPECT_NEAR(problem->kkt(answer.point).dual_objective, answer.kkt.objective, 1e-9);
  }
}

TEST(Solve, AnswersZeroForAMatrixOfZeros) {
  const auto problem = linear_model("lasso", "zeros", {SparseMatrix(2, 3), Vector{{1, 2}}}, {.l1 = 1});
  for (const Method& method : methods()) {
    const Answer answer = solve(*problem, {.method = method.name});
    EXPECT_EQ(answer.reason, StopReason::converged) << method.name;
    EXPECT_EQ(answer.kkt.objective, 2.5);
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
