#include <firmly/problems/classes/max_entropy.hpp>
#include <firmly/problems/classes/water_filling.hpp>
#include <firmly/solvers/solve.hpp>
#include <firmly/theory/structure.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::detail {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

const Matrix faces{{1, 2, 3, 4, 5, 6}};

ProblemPtr die(double mean) { return max_entropy("die", {as_sparse(faces), Vector::Constant(1, mean)}); }

TEST(WaterFilling, FillsFourChannelsToTheKnownLevel) {
  const ProblemPtr problem = water_filling("four", {Vector{{1, 2, 4, 0.25}}, 1});
  for (const char* method : {"closed-form", "forward-backward", "douglas-rachford", "pdhg"}) {
    SCOPED_TRACE(method);
    const Answer answer = solve(*problem, {.method = method, .tolerance = 1e-13});
    ASSERT_EQ(answer.status(), "optimal");
    EXPECT_NEAR(answer.kkt.objective, 1.8123787564307907, 1e-12);
    EXPECT_NEAR(1 / answer.point.multipliers[0], 0.875, 1e-11);
    EXPECT_THAT(answer.point.x, Pointwise(DoubleNear(1e-11), {0.0, 0.375, 0.625, 0.0}));
  }
}

TEST(WaterFilling, SharesABudgetThatIsTinyBesideTheFloors) {
  const Answer answer = solve(*water_filling("faint", {Vector{{1e-12, 1e-12, 1e-13}}, 1e-6}));
  EXPECT_THAT(answer.point.x, testing::ElementsAre(5e-7, 5e-7, 0));
}

TEST(MaxEntropy, LoadsTheDieAsKnown) {
  for (const char* method : {"closed-form", "pdhg", "admm", "dual-ascent"}) {
    SCOPED_TRACE(method);
    const Answer answer = solve(*die(2.5), {.method = method, .tolerance = 1e-12});
    ASSERT_EQ(answer.status(), "optimal");
    EXPECT_NEAR(answer.point.multipliers[0], 0.371048938081033, 1e-10);
    EXPECT_NEAR(answer.point.x[0], 0.34749407, 5e-9);
    EXPECT_NEAR(answer.point.x[5], 0.05435317, 5e-9);
  }
  EXPECT_NEAR(solve(*die(2.5)).point.multipliers[0], 0.371048938081033, 1e-15);
}

TEST(MaxEntropy, IsUniformUnderASlackBoundAndCertainAtTheLeastFace) {
  EXPECT_NEAR(solve(*die(4)).kkt.objective, std::log(6), 1e-15);
  const Answer certain = solve(*die(1));
  EXPECT_EQ(certain.status(), "optimal");
  EXPECT_NEAR(certain.point.x[0], 1, 1e-12);
}

TEST(MaxEntropy, TakesAnEquationAsTwoBoundsInAnyUnits) {
  Matrix moments(2, 6);
  moments << 1e6 * faces, -faces;
  const Answer answer = solve(*max_entropy("die", {as_sparse(moments), Vector{{4.5e6, -4.5}}}));
  EXPECT_EQ(answer.status(), "optimal");
  EXPECT_NEAR(answer.point.x[5], 0.34749407, 5e-9);
}

TEST(MaxEntropy, CertifiesBoundsThatCannotBeMetAndNoOthers) {
  for (const char* method : {"closed-form", "pdhg"})
    EXPECT_EQ(solve(*die(0.99), {.method = method}).status(), "infeasible") << method;
  for (const double weight : {1.0, 0.0, -1.0, std::nan("")}) {
    for (const double mean : {1.0, 7.0})
      EXPECT_FALSE(die(mean)->is_refuted_by({.ray = Vector::Constant(1, weight)}, 1e-6));
  }
}

TEST(MaxEntropy, JudgesAlikeFromEveryOrigin) {
  const Candidate uniform{Vector::Constant(6, 1.0 / 6), Vector::Zero(1)};
  for (const double origin : {0.0, 1e7, -1e13}) {
    const auto moved = [&](double mean) {
      return max_entropy("die",
                         {as_sparse(Matrix(faces.array() + origin)), Vector::Constant(1, origin + mean)});
    };
    EXPECT_NEAR(moved(0.5)->kkt(uniform).primal.relative(), 0.75, 1e-14) << origin;
    const Answer answer = solve(*moved(2.5), {.tolerance = 1e-12});
    EXPECT_EQ(answer.status(), "optimal") << origin;
    EXPECT_NEAR(answer.point.x[0], 0.34749407, 5e-9) << origin;
  }
}

TEST(ClosedForms, HoldAtALargeSize) {
  for (const char* name : {"water-filling", "max-entropy"})
    EXPECT_LE(solve(*generate_problem(name, {.size = 50'000}, 3)).kkt.error(), 1e-12) << name;
}

}  // namespace
}  // namespace firmly::detail
