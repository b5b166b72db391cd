#include <firmly/properties/sampling/generators.hpp>
#include <firmly/properties/sampling/runner.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <gmock/gmock.h>
#include <rapidcheck/Random.h>
#include <rapidcheck/shrinkable/Operations.h>

namespace firmly::detail {
namespace {

/// The false statement f(x) ≤ limit, on random weighted l1 norms.
Property value_at_most(double limit) {
  return {.subject = "l1-norm",
          .law = "small",
          .inputs = "x",
          .check = [limit](std::span<const Probe> f, const Case& c) { return f[0].value(c.x) <= limit; },
          .draw = [](Source& source,
                     Index n) { return Instance{draw_recipe(find_entry("l1-norm"), source, n)}; }};
}

TEST(Runner, OneSeedGivesOneResultOnAnyNumberOfThreads) {
  const std::vector properties{value_at_most(1e9), value_at_most(1e30), value_at_most(3)};
  const auto run = [&](std::uint64_t seed, int jobs) {
    return run_properties(properties, {.seed = seed, .cases = 5000, .jobs = jobs});
  };
  const auto alone = run(3, 1);
  EXPECT_EQ(alone[0].verdict, Verdict::violated);
  EXPECT_EQ(alone[1].verdict, Verdict::holds);
  EXPECT_EQ(run(3, 2), alone);
  EXPECT_EQ(run(3, 7), alone);
  EXPECT_NE(run(4, 1), alone);
}

TEST(Runner, ParametersShrinkAlongWithTheInputs) {
  const Violation violation = run_properties({value_at_most(3)}, {}).at(0).violation.value();
  EXPECT_THAT(violation.instance,
              ::testing::ElementsAre(::testing::MatchesRegex(R"(l1-norm(\(weight=\[?[0-9]0?\]?\))?)")));
  EXPECT_THAT(std::get<std::vector<double>>(violation.counterexample.at(0).value),
              ::testing::ElementsAre(::testing::AnyOf(1, 2, 3, 10)));
}

TEST(Runner, ACompositionShrinksToItsSmallestExpression) {
  Property property = value_at_most(3);
  property.draw = [](Source& /*source*/, Index /*n*/) {
    return Instance{
        parse_recipe("scaled(sum(zero, translated(huber(delta=0.37), offset=0.123)), factor=1.7)")};
  };
  EXPECT_THAT(run_properties({property}, {}).at(0).violation.value().instance,
              ::testing::ElementsAre("huber"));
}

TEST(Runner, AnInterruptedRunKeepsOnlyWhatWasFinished) {
  std::stop_source stop;
  Property second = value_at_most(1e30);
  second.check = [&](std::span<const Probe>, const Case&) {
    stop.request_stop();
    return Comparison::success();
  };
  const auto checks = run_properties({value_at_most(1e30), second}, {.jobs = 1, .stop = stop.get_token()});
  ASSERT_EQ(checks.size(), 1);
  EXPECT_EQ(checks[0].attempted, 400);
}

TEST(Generators, VectorsAndStepsKeepToTheirRangesAndShrinkToRoundNumbers) {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    const auto vector = gen::vector(5, 100)(rc::Random(seed));
    ASSERT_EQ(vector.value().size(), 5);
    EXPECT_LE(vector.value().cwiseAbs().maxCoeff(), 100);
    const auto has_positive = [](const Vector& x) { return x.maxCoeff() > 0; };
    if (has_positive(vector.value())) {
      const Vector least = rc::shrinkable::findLocalMin(vector, has_positive).first;
      EXPECT_EQ(least.maxCoeff(), 1);
      EXPECT_EQ(least.lpNorm<1>(), 1);
    }
    const auto step = gen::step(0.5, 50)(rc::Random(seed));
    EXPECT_TRUE(step.value() >= 0.5 && step.value() <= 50);
    EXPECT_EQ(rc::shrinkable::findLocalMin(step, [](double) { return true; }).first, 1);
  }
}

}  // namespace
}  // namespace firmly::detail
