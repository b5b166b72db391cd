#include <firmly/properties/problems/problem_properties.hpp>
#include <firmly/properties/sampling/examiner.hpp>
#include <firmly/properties/sampling/runner.hpp>
#include <firmly/properties/verify.hpp>
#include <firmly/solvers/solve.hpp>

#include <gmock/gmock.h>

#include <algorithm>

namespace firmly::detail {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;

KktReader altered_by(void (*fault)(Kkt&)) {
  return [fault](const Problem& problem, const Candidate& point) {
    Kkt judged = problem.kkt(point);
    fault(judged);
    return judged;
  };
}

Kkt with_flipped_multipliers(const Problem& problem, const Candidate& point) {
  return problem.kkt({point.x, -point.multipliers});
}

std::vector<std::string> subjects_where(bool is_caught, std::string_view law, const KktReader& reader) {
  std::vector<std::string> subjects;
  for (const Property& property : problem_properties(reader)) {
    if (property.law == law && finds_violation(property, 1, 64, {}) == is_caught)
      subjects.push_back(property.subject);
  }
  return subjects;
}

TEST(ProblemLaws, HoldForEveryClass) {
  const std::vector<Check> checks = run_properties(problem_properties(), {.seed = 7, .cases = 64});
  for (const Check& check : checks)
    EXPECT_EQ(check.verdict, Verdict::holds) << check.subject << " " << check.law;
  for (const ProblemClass& known : problem_classes()) {
    const auto is_its = [&](const Check& check) {
      return check.subject == known.name || check.subject == known.name + "/problem";
    };
    EXPECT_GE(std::ranges::count_if(checks, is_its), 4) << known.name;
  }
}

TEST(ProblemLaws, ASharedNameSelectsTheEntryAndTheClass) {
  const auto subjects = [](const std::string& pattern) {
    std::vector<std::string> names;
    for (const Check& check : verify_catalogue({pattern}, {.run = {.cases = 1}})) {
      if (names.empty() || names.back() != check.subject) names.push_back(check.subject);
    }
    return names;
  };
  EXPECT_THAT(subjects("logistic"), ElementsAre("logistic", "logistic/problem"));
  EXPECT_THAT(subjects("logistic/problem"), ElementsAre("logistic/problem"));
  EXPECT_THAT(subjects("lasso"), ElementsAre("lasso"));
}

TEST(WeakDuality, CatchesADualValueOnTheWrongSideInEveryClass) {
  const auto reflected =
      altered_by([](Kkt& kkt) { kkt.dual_objective = 2 * kkt.objective - kkt.dual_objective; });
  EXPECT_THAT(subjects_where(false, "weak-duality", reflected), IsEmpty());
}

TEST(WeakDuality, CatchesADualValueThatIsNotANumber) {
  EXPECT_THAT(subjects_where(false, "weak-duality", altered_by([](Kkt& kkt) { kkt.dual_objective = NAN; })),
              IsEmpty());
}

// The optimal value and the multipliers of a feasibility problem are zero, which no factor changes.
TEST(StrongDuality, CatchesADualValueThatIsSlightlyOff) {
  const auto shrunk = altered_by([](Kkt& kkt) { kkt.dual_objective *= 1 - 1e-7; });
  EXPECT_THAT(subjects_where(false, "strong-duality", shrunk), ElementsAre("feasibility"));
}

TEST(SaddlePoint, CatchesAFlippedMultiplier) {
  EXPECT_THAT(subjects_where(false, "saddle-point", with_flipped_multipliers),
              testing::IsSubsetOf({"feasibility", "water-filling"}));
}

TEST(MultiplierSensitivity, CatchesAFlippedMultiplierAndADualThatIgnoresTheBounds) {
  EXPECT_THAT(subjects_where(false, "multiplier-sensitivity", with_flipped_multipliers),
              testing::IsSubsetOf({"feasibility", "water-filling"}));
  const auto blind = altered_by([](Kkt& kkt) { kkt.dual_objective = kkt.objective; });
  EXPECT_THAT(subjects_where(false, "multiplier-sensitivity", blind), ElementsAre("feasibility"));
}

TEST(KktResidual, CatchesResidualsThatAreBlind) {
  const auto caught = [](void (*fault)(Kkt&)) {
    return subjects_where(true, "kkt-residual", altered_by(fault));
  };
  EXPECT_THAT(caught([](Kkt& kkt) { kkt.dual.norm *= 0.999; }),
              IsSupersetOf({"lasso", "svm", "qp", "total-variation"}));
  EXPECT_THAT(caught([](Kkt& kkt) { kkt.dual.largest_term = 1e9; }), IsSupersetOf({"lasso", "lp"}));
  EXPECT_THAT(caught([](Kkt& kkt) { kkt.primal.norm = 0; }),
              ElementsAre("nonnegative-least-squares", "max-margin", "basis-pursuit", "lp", "qp",
                          "feasibility", "water-filling", "max-entropy", "matrix-game"));
  EXPECT_THAT(caught([](Kkt& kkt) { kkt.dual_objective = kkt.objective; }),
              IsSupersetOf({"lasso", "max-entropy", "matrix-game", "matrix-completion"}));
}

TEST(KktResidual, CatchesAResidualThatNeverVanishesInEveryClass) {
  EXPECT_THAT(subjects_where(false, "kkt-residual", altered_by([](Kkt& kkt) { kkt.primal.norm += 1e-7; })),
              IsEmpty());
}

TEST(PlantedProblems, OfUnitScaleAreSolvedAndRecognisedFromTheSolutionAlone) {
  SeededSource source(1);
  for (Index trial = 0; trial < 20; ++trial) {
    const Index rows = 2 + trial % 5;
    const ProblemSeeds seeds{source.normal_matrix(rows, 4), source.normal_vector(4),
                             source.normal_vector(rows)};
    for (const PlantedProblem& planted :
         {plant_classifier("svm", seeds), plant_classifier("max-margin", seeds),
          plant_regression("basis-pursuit", seeds), plant_program("lp", seeds), plant_program("qp", seeds)}) {
      EXPECT_LE(planted.problem->kkt({.x = planted.x}).error(), 1e-6) << planted.problem->name() << trial;
      EXPECT_EQ(solve(*planted.problem).status(), "optimal") << planted.problem->name() << trial;
    }
  }
}

TEST(ProblemLaws, AViolationShrinksToFewUnknowns) {
  std::vector<Property> properties = problem_properties(with_flipped_multipliers);
  std::erase_if(properties,
                [](const Property& one) { return one.subject != "qp" || one.law != "strong-duality"; });
  const Violation violation = run_properties(properties, {}).at(0).violation.value_or(Violation());
  ASSERT_THAT(violation.counterexample, Not(IsEmpty()));
  EXPECT_LE(std::get<std::vector<double>>(violation.counterexample.front().value).size(), 2);
}

}  // namespace
}  // namespace firmly::detail
