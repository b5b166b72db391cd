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
      .claims = {.smooth = 4, .strongly_convex = 4},
  });
  return {.dimension = 1, .parts = {{first, parabola}, {second, l1_norm(4.0)}}};
}

/// The same problem, or one with the same solution, in each form that some method takes. Where there is a
/// multiplier, it is 4.
std::vector<Splitting> forms_solved_by_two() {
  const Splitting plain = parabola_and_kink("", "");
  const Subject parabola = plain.parts[0].subject;
  const Subject kink = plain.parts[1].subject;
  const Subject centred = translated(squared_l2_norm(4), 2.0);
  const Map mirror = make_map({.apply = [](ConstVectorRef x, VectorRef out) { out = 3 - x.array() / 2; },
                               .claims = {.lipschitz = 0.5}});
  const Part one{"A", identity_map()};
  const Part metric{"M", diagonal_map(3.0)};
  return {plain,
          {1, {{"", centred}}},
          {1, {{"", mirror}}},
          {1, {{"", parabola}, {"", kink}, {"", box(-9.0, 9.0)}}},
          {1, {{"", centred}, metric}},
          {1, {{"", parabola}, {"", kink}, metric}},
          {1, {{"f", parabola}, one, {"g", kink}}},
          {1, {{"f", zero_function()}, one, {"g", kink}, {"h", parabola}}},
          {1, {{"", box(0.0, 2.0)}, {"", box(2.0, 5.0)}}},
          {.dimension = 1,
           .parts = {{"", box(0.0, 3.0)}, {"", box(1.0, 2.0)}},
           .goal = Goal::nearest_point,
           .target = single(6)},
          {.dimension = 1,
           .parts = {{"f", parabola}, one},
           .goal = Goal::linear_constraints,
           .target = single(2)},
          {.dimension = 1,
           .parts = {{"f", parabola}, {"g", linear_function()}},
           .goal = Goal::smooth_constraints,
           .target = single(2)}};
}

std::string refusal(std::string_view method, const Splitting& splitting, const Settings& settings = {}) {
  try {
    instantiate(find_method(method), splitting, settings);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Methods, ReachTheClosedFormSolutionInEveryFormThatFits) {
  EXPECT_EQ(methods().size(), 33);
  for (const Method& method : methods()) {
    int fitted = 0;
    for (const Splitting& form : forms_solved_by_two()) {
      const std::optional<Splitting> splitting = assign_roles(method, form);
      // On two sets alone there is no curvature, and peaceman-rachford need not converge.
      if (!splitting || (method.name == "peaceman-rachford" && form.parts[0].subject.kind() == Kind::set))
        continue;
      ++fitted;
      const auto encoding = instantiate(method, *splitting);
      Candidate point{.x = Vector(1)};
      encoding->decode(iterate(*encoding, single(-7), {.iterations = 2000}).state, point);
      EXPECT_NEAR(point.x[0], 2, method.name == "halpern" ? 1e-2 : 1e-8) << method.name;
      if (point.multipliers.size() > 0 && form.parts[0].subject.kind() != Kind::set &&
          method.name != "davis-yin") {
        EXPECT_NEAR(point.multipliers[0], 4, 1e-7) << method.name;
      }
    }
    EXPECT_GT(fitted, 0) << method.name;
  }
}

TEST(Methods, StateTheTextbookAveragedness) {
  const auto averaged = [](std::string_view name, const Splitting& form, const Settings& settings) {
    const Method& method = find_method(name);
    return instantiate(method, assign_roles(method, form).value_or(form), settings)
        ->guarantee()
        .averaged.value_or(0);
  };
  const std::vector<Splitting> forms = forms_solved_by_two();  // L = 4 and ‖A‖ = 1.
  EXPECT_DOUBLE_EQ(averaged("gradient-descent", forms[1], {.given = {{"step", 0.1}}}), 0.2);
  EXPECT_DOUBLE_EQ(averaged("forward-backward", forms[0], {.given = {{"step", 0.25}}}), 2.0 / 3);
  EXPECT_DOUBLE_EQ(averaged("davis-yin", forms[3], {.given = {{"step", 0.25}, {"relaxation", 1.2}}}), 0.8);
  EXPECT_DOUBLE_EQ(averaged("condat-vu", forms[7], {.given = {{"step", 0.2}, {"dual-step", 1}}}), 2.0 / 3);
  EXPECT_DOUBLE_EQ(averaged("pd3o", forms[7], {.given = {{"step", 0.25}}}), 2.0 / 3);
  EXPECT_DOUBLE_EQ(averaged("dual-ascent", forms[10], {.given = {{"step", 2}}}), 0.25);
}

TEST(Methods, AugmentedLagrangianFindsTheMultiplierOfAQuadraticConstraint) {
  // min x subject to x² + 2x ≤ 0.
  const auto method =
      instantiate(find_method("augmented-lagrangian"),
                  {.dimension = 1,
                   .parts = {{"f", linear_function()}, {"g", quadratic(Matrix::Constant(1, 1, 2), 2.0)}},
                   .goal = Goal::smooth_constraints,
                   .target = single(0)});
  const Vector state = iterate(*method, single(3), {.iterations = 60}).state;
  EXPECT_NEAR(state[0], -2, 1e-9);
  EXPECT_NEAR(state[1], 0.5, 1e-9);
}

TEST(Methods, AdmmTakesTwoMapsAndATarget) {
  // min x²/2 + y²/2 subject to 2x + 3y = 13, whose solution is (2, 3) with the multiplier −1.
  const auto admm = instantiate(find_method("admm"), {.dimension = 1,
                                                      .parts = {{"f", squared_l2_norm()},
                                                                {"g", squared_l2_norm()},
                                                                {"A", diagonal_map(2.0)},
                                                                {"B", diagonal_map(3.0)}},
                                                      .target = single(13)});
  Candidate point{.x = Vector(1)};
  const Vector state = iterate(*admm, single(0)).state;
  admm->decode(state, point);
  EXPECT_NEAR(point.x[0], 2, 1e-12);
  EXPECT_NEAR(state[0], 3, 1e-12);
  EXPECT_NEAR(point.multipliers[0], -1, 1e-12);
}

TEST(Methods, RestartsAndExtrapolationBeatThePlainSteps) {
  const Function valley = quadratic(Matrix{{1, 0}, {0, 0.001}});
  const Vector start = Vector::Ones(2);
  const auto error_after = [&](std::string_view name, const Splitting& splitting, const Settings& settings,
                               std::int64_t k) {
    return iterate(*instantiate(find_method(name), splitting, settings), start, {.iterations = k})
        .state.head(2)
        .norm();
  };
  const Splitting sum{2, {{"A", valley}, {"B", zero_function()}}};
  EXPECT_LT(error_after("fista", sum, {.given = {{"restart", 1}}}, 1000),
            1e-6 * error_after("fista", sum, {}, 1000));
  const Splitting map{2, {{"T", forward_step_map(valley, 1)}}};
  EXPECT_LT(error_after("anderson", map, {.given = {{"radius", 1e4}}}, 10), 1e-9);
  EXPECT_GT(error_after("anderson", map, {.given = {{"radius", 1e-4}}}, 10), 0.98);
}

TEST(Methods, AndersonDoesNotStallAtAKink) {
  const auto method = instantiate(find_method("anderson"), {2, {{"T", resolvent_map(elastic_net())}}},
                                  {.given = {{"radius", 1}}});
  const Trajectory run = iterate(*method, Vector{{3, 10}}, {.displacement = 1e-12});
  EXPECT_LT(run.state.norm(), 1e-11);
}

TEST(Methods, RefuseLinearMapsAndMetricsThatDoNotFit) {
  const Subject f = squared_l2_norm();
  const Subject wide = dense_matrix(Matrix{{1, 2, 3}, {4, 5, 6}});
  EXPECT_THAT(refusal("pdhg", {2, {{"f", f}, {"A", wide}, {"g", f}}}),
              HasSubstr("A to have the dimension 2; dense-matrix has 3"));
  EXPECT_THAT(refusal("pdhg", {3, {{"f", f}, {"A", wide}, {"g", l1_norm(Vector::Ones(3).eval())}}}),
              HasSubstr("g to have the dimension 2"));
  EXPECT_THAT(refusal("pdhg", {1, {{"f", f}, {"A", diagonal_map(2.0)}, {"g", f}}},
                      {.given = {{"step", 1}, {"dual-step", 1}}}),
              HasSubstr("dual-step in (0, 0.25) here, since ‖A‖ ≤ 2"));
  EXPECT_THAT(refusal("dual-ascent", {3, {{"f", l1_norm()}, {"A", wide}}}), HasSubstr("strongly convex"));
  EXPECT_THAT(refusal("method-of-multipliers", {.dimension = 3,
                                                .parts = {{"f", f}, {"A", wide}},
                                                .goal = Goal::linear_constraints,
                                                .target = single(1)}),
              HasSubstr("a target of 2 entries; got 1"));
  EXPECT_THAT(refusal("variable-metric-proximal-point",
                      {2, {{"A", f}, {"M", dense_matrix(Matrix{{1, -1}, {1, 1}})}}}),
              HasSubstr("symmetric"));
  EXPECT_THAT(
      refusal("variable-metric-proximal-point", {2, {{"A", f}, {"M", dense_matrix(Matrix{{1, 2}, {2, 1}})}}}),
      HasSubstr("positive definite"));
  EXPECT_THAT(refusal("extragradient", {2, {{"A", f}, {"B", skew(Matrix{{0, 1}, {-1, 0}})}}}),
              HasSubstr("convex function or set"));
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
  EXPECT_EQ(iterate(*method, single(0)).limiting_displacement.value_or(single(0))[0], 2);
  const auto slowing = instantiate(find_method("proximal-point"), {1, {{"A", exponential()}}});
  EXPECT_FALSE(iterate(*slowing, single(0)).limiting_displacement.has_value());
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
