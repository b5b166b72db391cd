#include <firmly/algorithms/driver.hpp>
#include <firmly/algorithms/method.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/map.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Vector single(double x) { return Vector::Constant(1, x); }

/// (2x − 6)²/2 + 4|x|, whose minimiser is 2. The first part is 4-smooth.
Splitting parabola_and_kink(const std::string& first = "A", const std::string& second = "B") {
  const Function parabola = make_function({
      .name = "parabola",
      .prox = [](ConstVectorRef x, double t, VectorRef out) { out = (x.array() + 12 * t) / (1 + 4 * t); },
      .gradient = [](ConstVectorRef x, VectorRef out) { out = 4 * x.array() - 12; },
      .claims = {.smooth = 4},
  });
  return {.dimension = 1, .parts = {{first, parabola}, {second, l1_norm(4.0)}}};
}

Splitting splitting_for(const Method& method) {
  if (method.roles.size() == 2) return parabola_and_kink(method.roles[0].part, method.roles[1].part);
  const Map mirror = make_map(
      {.apply = [](ConstVectorRef x, VectorRef out) { out = 4 - x.array(); }, .claims = {.lipschitz = 1}});
  return {.dimension = 1, .parts = {{"T", mirror}}};
}

std::string refusal(std::string_view method, const Splitting& splitting, const Settings& settings = {}) {
  try {
    instantiate(find_method(method), splitting, settings);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Methods, ReachTheClosedFormSolution) {
  for (const Method& method : methods()) {
    const auto encoding = instantiate(method, splitting_for(method));
    const Trajectory run = iterate(*encoding, single(-7), {.displacement = 1e-13});
    Candidate point{.x = Vector(1)};
    encoding->decode(run.state, point);
    EXPECT_EQ(run.reason, StopReason::converged) << method.name;
    EXPECT_NEAR(point.x[0], 2, 1e-11) << method.name;
  }
}

TEST(Methods, EncodeASolutionAsAFixedPoint) {
  const Optimum optimum{.x = single(2), .elements = {{"B", single(4)}, {"g", single(4)}}};
  for (const Method& method : methods()) {
    const auto encoding = instantiate(method, splitting_for(method));
    Vector z(encoding->state_size());
    Vector next(z.size());
    encoding->encode(optimum, z);
    encoding->step(3, z, next);
    EXPECT_LT((next - z).norm(), 1e-14) << method.name;
  }
}

TEST(Methods, GiveTheBoundsThatTheyList) {
  for (const Method& method : methods()) {
    std::vector<std::string> laws;
    for (const Bound& bound : instantiate(method, splitting_for(method))->guarantee().bounds)
      laws.push_back(bound.law);
    EXPECT_EQ(laws, method.laws) << method.name;
  }
}

TEST(Methods, AdmmRunsThroughTheIteratesOfDouglasRachford) {
  const auto admm = instantiate(find_method("admm"), parabola_and_kink("f", "g"),
                                {.given = {{"step", 8}, {"relaxation", 1.5}}});
  const auto splitter = instantiate(find_method("douglas-rachford"), parabola_and_kink(),
                                    {.given = {{"step", 0.125}, {"relaxation", 1.5}}});
  for (std::int64_t k = 1; k < 6; ++k) {
    EXPECT_NEAR(iterate(*admm, single(-7), {.iterations = k}).state.sum(),
                iterate(*splitter, single(-7), {.iterations = k}).state[0], 1e-14);
  }
}

TEST(Methods, FistaFollowsBeckAndTeboulle) {
  // At step 1/8 the plain step is x ↦ x/2 + 1 for x > 0, so from 10 come 6, 4 and (4 − 2(s₁ − 1)/s₂)/2 + 1.
  const auto fista = instantiate(find_method("fista"), parabola_and_kink(), {.given = {{"step", 0.125}}});
  for (int run = 0; run < 2; ++run)
    EXPECT_NEAR(iterate(*fista, single(10), {.iterations = 3}).state[0], 3 - 0.6180339887 / 2.1935270853,
                1e-9);
}

TEST(Methods, RefuseAStepOutsideTheGuaranteeWithItsRange) {
  EXPECT_EQ(refusal("forward-backward", parabola_and_kink(), {.given = {{"step", 0.8}}}),
            "forward-backward needs a step in (0, 0.5) here, since A is 0.25-cocoercive; got 0.8");
  EXPECT_EQ(refusal("fista", parabola_and_kink(), {.given = {{"step", 0.25}}}), "accepted");
  EXPECT_THAT(refusal("fista", parabola_and_kink(), {.given = {{"step", 0.3}}}), HasSubstr("(0, 0.25]"));
  EXPECT_THAT(refusal("douglas-rachford", parabola_and_kink(), {.given = {{"relaxation", 2}}}),
              HasSubstr("(0, 2)"));
  EXPECT_THAT(refusal("fista", parabola_and_kink(), {.given = {{"stp", 1}}}),
              HasSubstr("did you mean step?"));
}

TEST(Methods, RefusePartsThatDoNotFitTheirRoles) {
  const Operator turn = skew(Matrix{{0, 1}, {-1, 0}});
  EXPECT_THAT(refusal("forward-backward", {2, {{"A", turn}, {"B", l1_norm()}}}),
              HasSubstr("A to be cocoercive"));
  EXPECT_THAT(refusal("fista", {2, {{"A", l1_norm()}, {"B", l1_norm()}}}), HasSubstr("gradient"));
  EXPECT_THAT(refusal("douglas-rachford", {3, {{"A", turn}, {"B", l1_norm()}}}), HasSubstr("skew has 2"));
  EXPECT_THAT(refusal("admm", parabola_and_kink()), HasSubstr("one part named f"));
  EXPECT_THAT([] { find_method("fsta"); }, ThrowsMessage<std::invalid_argument>(HasSubstr("fista?")));
}

TEST(Driver, WatchesAnUnguardedStepDiverge) {
  const auto method = instantiate(find_method("forward-backward"), parabola_and_kink(),
                                  {.given = {{"step", 0.8}}, .unguarded = true});
  EXPECT_TRUE(method->guarantee().bounds.empty());
  EXPECT_EQ(iterate(*method, single(100)).reason, StopReason::diverged);
}

TEST(Driver, SaysWhichLimitStoppedItAndCountsCalls) {
  const auto method = instantiate(find_method("douglas-rachford"), parabola_and_kink());
  const Trajectory run = iterate(*method, single(9), {.iterations = 7});
  EXPECT_EQ(run.reason, StopReason::iteration_limit);
  EXPECT_EQ(run.oracle_calls, 14);
  EXPECT_EQ(iterate(*method, single(9), {.seconds = 0}).reason, StopReason::time_limit);
  std::stop_source source;
  source.request_stop();
  EXPECT_EQ(iterate(*method, single(9), {.stop = source.get_token()}).reason, StopReason::interrupted);
}

TEST(Driver, ReturnsTheGapBetweenSetsThatDoNotMeet) {
  const auto method =
      instantiate(find_method("douglas-rachford"), {1, {{"A", box(3.0, 4.0)}, {"B", box(0.0, 1.0)}}});
  EXPECT_EQ(iterate(*method, single(0)).last_step[0], 2);
}

TEST(Driver, TakesNormsThroughTheReductionOnceAStep) {
  int reductions = 0;
  const auto four_alike = [&](std::span<double> numbers) {
    ++reductions;
    for (double& number : numbers) number *= 4;
  };
  const auto method =
      instantiate(find_method("forward-backward"), parabola_and_kink(), {.reduction = four_alike});
  double displacement = 0;
  const auto observer = [&](const Snapshot& now) { return (displacement = now.displacement) > 0; };
  EXPECT_EQ(iterate(*method, single(10), {.observer = observer}).reason, StopReason::converged);
  EXPECT_EQ(displacement, 16);  // From 10 to 2, in each of four processes.
  EXPECT_EQ(reductions, 1);
}

}  // namespace
}  // namespace firmly::detail
