#include <firmly/problems/programs/random_program.hpp>
#include <firmly/problems/programs/small_programs_test.hpp>
#include <firmly/solvers/scaling.hpp>
#include <firmly/solvers/solve.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

Answer newton_answer(const QuadraticProgram& program, const SolveOptions& options = {}) {
  return solve(*quadratic_problem("qp", program), options);
}

/// Changes the units of the rows and variables by factors from 1e-4 to 1e4.
QuadraticProgram in_odd_units(QuadraticProgram program) {
  const auto unit = [](Index k) { return std::pow(10.0, static_cast<double>(k * 4 % 9 - 4)); };
  for (Index j = 0; j < program.cost.size(); ++j) {
    for (SparseMatrix::InnerIterator entry(program.matrix, j); entry; ++entry)
      entry.valueRef() *= unit(entry.row() + 1) * unit(j);
    for (SparseMatrix::InnerIterator entry(program.hessian, j); entry; ++entry)
      entry.valueRef() *= unit(entry.row()) * unit(j);
    program.cost[j] *= unit(j);
    program.lower[j] /= unit(j);
    program.upper[j] /= unit(j);
  }
  for (Index i = 0; i < program.matrix.rows(); ++i) {
    program.row_lower[i] *= unit(i + 1);
    program.row_upper[i] *= unit(i + 1);
  }
  return program;
}

TEST(NewtonMultipliers, PolishesItsAnswerToTheClosedForm) {
  const Answer corner = newton_answer(corner_program());
  EXPECT_EQ(corner.method, "newton-multipliers");
  EXPECT_LT((corner.point.x - Vector{{1.6, 1.2}}).norm(), 1e-12);
  EXPECT_LT((corner.point.multipliers - Vector{{0.4, 0.2, 0, 0}}).norm(), 1e-12);
  const Answer projection = newton_answer(projection_program());
  EXPECT_NEAR(projection.kkt.objective, 2.5, 1e-12);
  EXPECT_LT((projection.point.multipliers - Vector{{2, 0, -3}}).norm(), 1e-12);
}

TEST(NewtonMultipliers, ReachesThePlantedValueWhateverTheUnits) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const PlantedProgram planted = random_program(static_cast<Index>(1 + seed * seed), seed % 2 == 0, seed);
    const double value = quadratic_problem("qp", planted.program)->kkt(planted.solution).objective;
    const Answer answer = newton_answer(in_odd_units(planted.program), {.tolerance = 1e-9});
    EXPECT_EQ(answer.status(), "optimal") << seed;
    EXPECT_NEAR(answer.kkt.objective, value, 1e-7 * (1 + std::abs(value))) << seed;
  }
}

TEST(NewtonMultipliers, TakesDependentRowsAndNoRowsAtAll) {
  QuadraticProgram program =
      inequality_program(Vector{{1, 2}}, Matrix{{1, 1}, {2, 2}, {0, 0}}, Vector{{1, 2, 0}});
  program.row_lower = program.row_upper;
  EXPECT_NEAR(newton_answer(program).kkt.objective, 1, 1e-6);
  program = projection_program();
  program.matrix.resize(0, 2);
  program.row_lower = program.row_upper = Vector();
  EXPECT_NEAR(newton_answer(program).kkt.objective, 0.5, 1e-6);
  program.hessian.setZero();
  EXPECT_EQ(newton_answer(program).status(), "unbounded");
}

TEST(NewtonMultipliers, TellsNoSolutionFromADistantOne) {
  EXPECT_EQ(newton_answer(wedge_program(0)).status(), "infeasible");
  EXPECT_EQ(newton_answer(corridor_program(0)).status(), "unbounded");
  EXPECT_NEAR(newton_answer(wedge_program(1e-5)).kkt.objective, 1e5, 1);
  EXPECT_NEAR(newton_answer(corridor_program(1e-5)).kkt.objective, -2e5, 1);
}

TEST(NewtonMultipliers, CallsCrossedBoundsInfeasible) {
  QuadraticProgram program = corner_program();
  program.upper[1] = -1;
  EXPECT_EQ(newton_answer(program).status(), "infeasible");
}

TEST(NewtonMultipliers, SaysWhichLimitStoppedIt) {
  const QuadraticProgram program = random_program(100, true, 1).program;
  const Answer answer = newton_answer(program, {.iteration_limit = 2});
  EXPECT_EQ(answer.reason, StopReason::iteration_limit);
  EXPECT_EQ(answer.iterations, 2);
  EXPECT_EQ(newton_answer(program, {.time_limit = 1e-9}).reason, StopReason::time_limit);
}

TEST(Equilibrate, EvensOutTheMatrixAndMapsASolutionBack) {
  const QuadraticProgram program = in_odd_units(random_program(30, true, 1).program);
  const ScaledProgram scaled = equilibrate(program);
  for (Index i = 0; i < program.matrix.rows(); ++i) {
    const double greatest = Matrix(scaled.program.matrix).row(i).lpNorm<Eigen::Infinity>();
    EXPECT_THAT(greatest, testing::AllOf(testing::Gt(0.25), testing::Lt(4)));
  }
  const Answer answer = newton_answer(scaled.program, {.tolerance = 1e-11});
  EXPECT_LT(quadratic_problem("qp", program)->kkt(scaled.unscale(answer.point)).error(), 1e-7);
}

TEST(ProgramSplittings, LetPlainMethodsSolveEachClass) {
  const auto solves = [](const char* kind, const QuadraticProgram& program, const char* method) {
    const SolveOptions options{.method = method, .iteration_limit = 20'000};
    return solve(*quadratic_problem(kind, program), options).status() == "optimal";
  };
  for (const char* method : {"pdhg", "admm", "condat-vu", "douglas-rachford"}) {
    EXPECT_TRUE(solves("lp", corner_program(), method)) << method;
    EXPECT_TRUE(solves("qp", projection_program(), method)) << method;
  }
  for (const char* method : {"alternating-projections", "dykstra"})
    EXPECT_TRUE(solves("feasibility", wedge_program(1), method)) << method;
}

TEST(NewtonMultipliers, DoesNotLetALargePointExcuseInfeasibility) {
  for (const double least : {1e5, 1e7, 1e9}) {
    QuadraticProgram program = wedge_program(0);
    program.lower[0] = least;
    EXPECT_EQ(newton_answer(program).status(), "infeasible") << least;
  }
}

TEST(NewtonMultipliers, DoesNotLetALargeCostHideUnboundedness) {
  for (const double cost : {-1e-5, -1e-12}) {
    const auto alone = inequality_program(Vector{{1e6, cost}}, Matrix{{-1, 0}}, Vector::Zero(1));
    EXPECT_EQ(newton_answer(alone).status(), "unbounded") << cost;
  }
  const auto paired = inequality_program(Vector{{1e6, -1e6 - 0.5}}, Matrix{{-1, 1}}, Vector::Zero(1));
  EXPECT_EQ(newton_answer(paired).status(), "unbounded");
}

}  // namespace
}  // namespace firmly::detail
