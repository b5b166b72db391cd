#include <firmly/problems/programs/random_program.hpp>
#include <firmly/problems/programs/small_programs_test.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

double error_in(const QuadraticProgram& program, const Vector& x, const Vector& multipliers = {}) {
  return quadratic_problem("qp", program)->kkt({x, multipliers}).error();
}

bool proves_infeasible(const QuadraticProgram& program, const Vector& ray) {
  return quadratic_problem("qp", program)->is_refuted_by({Certificate::Of::infeasibility, ray}, 1e-3);
}

bool proves_unbounded(const QuadraticProgram& program, const Vector& ray, const Vector& point) {
  return quadratic_problem("qp", program)->is_refuted_by({Certificate::Of::unboundedness, ray, point}, 1e-3);
}

TEST(ProgramKkt, AcceptsASolutionWithAllSomeOrNoneOfItsMultipliers) {
  const Vector x{{1, 0}};
  EXPECT_EQ(error_in(projection_program(), x, Vector{{2, 0, -3}}), 0);
  EXPECT_EQ(error_in(projection_program(), x, Vector{{2}}), 0);
  EXPECT_LT(error_in(projection_program(), x), 1e-12);
  EXPECT_THROW(error_in(projection_program(), x, Vector{{2, 0}}), std::invalid_argument);
  EXPECT_THROW(error_in(projection_program(), Vector{{1}}), std::invalid_argument);
}

TEST(ProgramKkt, ReportsAMaximumWithItsConstantAndAnUpperBound) {
  QuadraticProgram program = corner_program();
  program.constant = -10;
  program.maximises = true;
  const Kkt kkt = quadratic_problem("lp", program)->kkt({Vector{{1, 1}}, Vector{{0.4, 0.2}}});
  EXPECT_NEAR(kkt.objective, 12, 1e-14);
  EXPECT_NEAR(kkt.dual_objective, 12.8, 1e-14);
}

TEST(ProgramKkt, RejectsWrongAnswers) {
  // A vertex that is stationary only with a multiplier of the wrong sign.
  EXPECT_GT(error_in(corner_program(), Vector{{2, 0}}, Vector{{0, 1.0 / 3, 0, 2.0 / 3}}), 0.1);
  EXPECT_GT(error_in(corner_program(), Vector{{2, 0}}), 0.01);
  // The right multipliers, without complementarity, and then with the right value but outside.
  EXPECT_GT(error_in(corner_program(), Vector{{1, 1}}, Vector{{0.4, 0.2}}), 0.1);
  EXPECT_GT(error_in(corner_program(), Vector{{2.8, 0}}, Vector{{0.4, 0.2}}), 0.1);
  EXPECT_EQ(error_in(corner_program(), Vector{{NAN, 1.2}}), HUGE_VAL);
  EXPECT_EQ(error_in(corner_program(), Vector{{1.6, 1.2}}, Vector{{0.4, NAN}}), HUGE_VAL);
}

TEST(ProgramKkt, DoesNotLetOneHugeRowExcuseAnother) {
  const auto program = inequality_program(Vector::Zero(2), Matrix::Identity(2, 2), Vector{{1, 1e12}});
  EXPECT_GT(error_in(program, Vector{{2, 1e12}}), 1e-4);
}

TEST(ProgramKkt, DoesNotLetSlacknessCancelAViolation) {
  QuadraticProgram program =
      inequality_program(Vector{{-1e6, -1e6}}, Matrix::Identity(2, 2), Vector::Zero(2));
  program.lower.setConstant(-HUGE_VAL);
  EXPECT_GT(error_in(program, Vector{{1e-7, -1e-7}}, Vector{{1e6, 1e6}}), 0.01);
}

TEST(ProgramMultipliers, FollowFromASolutionThatIsDegenerateAndRounded) {
  for (const bool is_quadratic : {false, true}) {
    for (const Index n : {1, 7, 300}) {
      const PlantedProgram planted = random_program(n, is_quadratic, 3);
      EXPECT_LT(error_in(planted.program, planted.solution.x, planted.solution.multipliers), 1e-13);
      EXPECT_LT(error_in(planted.program, planted.solution.x * (1 + 1e-9)), 1e-6) << n;
    }
  }
}

TEST(ProgramCertificates, AcceptAFarkasRayAndNothingLess) {
  EXPECT_TRUE(proves_infeasible(wedge_program(0), Vector{{1, 1}}));
  EXPECT_TRUE(proves_infeasible(wedge_program(0), Vector{{1e-30, 1e-30, 0, 0}}));
  for (const Vector& junk : {Vector{{-1, -1}}, Vector{{1, 0}}, Vector{{0, 0}}, Vector{{NAN, 1}}, Vector()})
    EXPECT_FALSE(proves_infeasible(wedge_program(0), junk)) << junk;
  EXPECT_FALSE(proves_infeasible(wedge_program(1e-10), Vector{{1, 1}}));
  // −1e-20·x ≤ −1 is merely in odd units.
  EXPECT_FALSE(
      proves_infeasible(inequality_program(Vector{{1}}, Matrix{{-1e-20}}, Vector{{-1}}), Vector{{1}}));
}

TEST(ProgramCertificates, AcceptAnImprovingRayOnlyWithAFeasiblePoint) {
  const Vector ray{{1, 1}};
  EXPECT_TRUE(proves_unbounded(corridor_program(0), ray, Vector::Zero(2)));
  EXPECT_FALSE(proves_unbounded(corridor_program(0), ray, Vector{{1e9 + 2, 1e9}}));
  EXPECT_FALSE(proves_unbounded(corridor_program(0), ray, Vector()));
  EXPECT_FALSE(proves_unbounded(corridor_program(0), -ray, Vector::Zero(2)));
  EXPECT_FALSE(proves_unbounded(corridor_program(1e-10), ray, Vector::Zero(2)));
  QuadraticProgram curved = corridor_program(0);
  curved.hessian = Matrix{{1e-20, 0}, {0, 0}}.sparseView(0, 0);
  EXPECT_FALSE(proves_unbounded(curved, ray, Vector::Zero(2)));
}

TEST(QuadraticProblem, RefusesAClearlyIndefiniteObjectiveButNotARoundedOne) {
  QuadraticProgram program = corner_program();
  program.hessian = Matrix{{1, 2.00001}, {2.00001, 4}}.sparseView();
  EXPECT_NO_THROW(quadratic_problem("qp", program));
  EXPECT_THROW(quadratic_problem("lp", program), std::invalid_argument);
  for (const Matrix& q : {Matrix{{1, 2.1}, {2.1, 4}}, Matrix{{0, 1}, {1, 0}}, Matrix{{1e6, 0}, {0, -1e-3}}}) {
    program.hessian = q.sparseView();
    EXPECT_THAT([&] { quadratic_problem("qp", program); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("not convex")));
  }
}

TEST(QuadraticProblem, AsksOnlyForTheConstraintsOfAFeasibilityProblem) {
  const auto problem = quadratic_problem("feasibility", projection_program());
  EXPECT_EQ(problem->kkt({Vector{{0.25, 0.25}}}).error(), 0);
  EXPECT_GT(problem->kkt({Vector{{1, 1}}}).error(), 0.1);
}

}  // namespace
}  // namespace firmly::detail
