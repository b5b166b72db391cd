#include <firmly/algorithms/own_method.hpp>
#include <firmly/properties/rates/observe.hpp>
#include <firmly/properties/worst_case.hpp>
#include <firmly/properties/worst_case/simplex_program.hpp>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <future>
#include <set>

namespace firmly {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

void expect_exact(const AnalysedMethod& method, const WorstCaseOptions& options, double value) {
  const WorstCase found = worst_case(method, options);
  SCOPED_TRACE(found.method + " " + found.measure + " " + found.reason);
  EXPECT_EQ(found.status, "exact");
  EXPECT_NEAR(found.bound / value, 1, 1e-5);
  EXPECT_NEAR(found.replayed / value, 1, 1e-5);
}

/// Of ‖zₙ − zₙ₋₁‖² under a firmly nonexpansive map, after Gu and Yang.
double firm_step(int n) { return std::pow(1 - 1.0 / n, n - 1) / n; }

TEST(WorstCase, GradientDescentMeetsItsClosedFormAtEveryScale) {
  for (const double smooth : {1e-6, 1.0, 1e6}) {
    for (const double reach : {1e-3, 1.0, 1.9, 3.0}) {
      expect_exact("gradient-descent",
                   {6, "function-gap", {fmt::format("A.smooth={}", smooth)}, {{"step", reach / smooth}}},
                   smooth / 2 * std::max(1 / (12 * reach + 1), std::pow(1 - reach, 12)));
    }
  }
}

TEST(WorstCase, TinyAndHugeValuesKeepTheirRelativeAccuracy) {
  expect_exact("gradient-descent",
               {10, "distance", {"A.smooth=1", "A.strongly_convex=0.5"}, {{"step", 4.0 / 3}}},
               std::pow(3, -20));
  expect_exact("gradient-descent", {10, "distance", {"A.smooth=1"}, {{"step", 100}}}, std::pow(99, 20));
  expect_exact("peaceman-rachford",
               {6, "contraction", {"A.convex", "B.smooth=4", "B.strongly_convex=1"}, {{"step", 0.5}}},
               std::pow(3, -12));
  EXPECT_EQ(worst_case("gradient-descent", {2, "distance", {"A.smooth=1", "A.strongly_convex=1"}}).bound, 0);
}

TEST(WorstCase, EachClassGivesItsKnownValue) {
  expect_exact("forward-backward", {4, "function-gap", {"A.smooth=2", "B.indicator"}, {{"step", 0.25}}},
               0.25);
  expect_exact("subgradient", {3, "best-function-gap", {"A.lipschitz=10"}, {{"step", 0.05}}}, 5);
  expect_exact("proximal-point", {3, "distance", {"A.strongly_monotone=2"}, {{"step", 0.5}}},
               std::pow(2, -6));
  expect_exact("forward-step", {4, "step", {"A.cocoercive=3"}, {{"step", 3}}}, firm_step(4));
  expect_exact("forward-step", {3, "distance", {"A.strongly_monotone=0.5", "A.lipschitz=1"}, {{"step", 0.5}}},
               std::pow(0.75, 3));
  expect_exact("picard", {4, "step", {"T.averaged=0.5"}}, firm_step(4));
  expect_exact("picard", {3, "residual", {"T.lipschitz=0.9"}}, std::pow(1.9 * std::pow(0.9, 3), 2));
  expect_exact("halpern", {7, "residual"}, 4.0 / 64);
  expect_exact("douglas-rachford",
               {2, "contraction", {"A.convex", "B.smooth=1", "B.strongly_convex=0.25"}, {{"step", 2}}},
               std::pow(2.0 / 3, 4));
}

TEST(WorstCase, MethodsWithLinearMapsAreFirmlyNonexpansiveInTheirMetrics) {
  for (const char* method : {"pdhg", "linearized-admm", "proximal-method-of-multipliers"})
    expect_exact(method, {3, "step", {"A.norm=5"}}, firm_step(3));
  expect_exact("admm", {3, "step", {"A.norm=2"}, {{"relaxation", 1}}}, firm_step(3));
  expect_exact("admm", {3, "step", {}, {{"relaxation", 1}, {"step", 1e3}}}, firm_step(3));
}

TEST(WorstCase, TheInstanceIsTheHuberFunctionAndTheMultipliersAreTheKnownProof) {
  const WorstCase found = worst_case("gradient-descent", {1, "function-gap"});
  ASSERT_EQ(found.dimension, 1);
  for (const WorstCase::Sample& point : std::span(found.instance).subspan(1))
    EXPECT_NEAR(std::abs(point.image[0]), 1.0 / 3, 1e-4);
  std::map<std::string, double> weights;
  for (const WorstCase::Multiplier& each : found.multipliers) weights[each.at + each.from] += each.value;
  EXPECT_NEAR(weights[""], 1.0 / 6, 1e-6);
  // The values must cancel, but for f(x₁) − f(x*).
  EXPECT_NEAR(weights["*0"] + weights["10"], weights["0*"] + weights["01"], 1e-6);
  EXPECT_NEAR(weights["*1"] + weights["01"] - weights["1*"] - weights["10"], 1, 1e-6);
}

TEST(WorstCase, WhatIsNotExactSaysSo) {
  EXPECT_EQ(worst_case("subgradient", {2, "function-gap"}).status, "unbounded");
  EXPECT_EQ(worst_case("douglas-rachford", {2, "function-gap", {"A.indicator"}}).status, "unbounded");
  EXPECT_EQ(worst_case("pdhg", {2, "step", {}, {{"step", 1}, {"dual-step", 1.2}}}).status, "unbounded");
  const WorstCase lens = worst_case("extragradient", {5, "residual", {}, {{"step", 0.5}}});
  EXPECT_EQ(lens.status, "upper-bound");
  EXPECT_LT(lens.replayed, lens.bound);
  const WorstCase lost =
      worst_case("proximal-point", {6, "distance", {"A.strongly_monotone=1"}, {{"step", 1e12}}});
  EXPECT_TRUE(lost.status != "exact" || std::abs(lost.bound / 1e-144 - 1) < 1e-5) << lost.bound;
}

Vector with_momentum(Vector x, const AssumedParts& parts, int steps, bool restarts) {
  Vector y = x;
  for (double k = 0; steps-- > 0; ++k) {
    const Vector next = parts["g"](y - parts["f"](y), 1);
    if (restarts && (y - next).dot(next - x) > 0) k = 0;
    y = next + k / (k + 3) * (next - x);
    x = next;
  }
  return x;
}

const WorstCaseOptions composite{.measure = "function-gap", .assume = {"f.smooth=1", "g.convex"}};

TEST(WorstCase, PlainCodeIsTracedAndItsClaimsAreJudged) {
  const auto four_steps = [](const Vector& x, const AssumedParts& parts) {
    return with_momentum(x, parts, 4, false);
  };
  expect_exact(four_steps, composite, 2.0 / (16 + 20 + 2));
  EXPECT_TRUE(worst_case_is_within(2.0 / 38, four_steps, composite));
  const Assessment refuted = worst_case_is_within(0.05, four_steps, composite);
  EXPECT_FALSE(refuted);
  EXPECT_FALSE(refuted.document.worst_cases[0].instance.empty());
}

TEST(WorstCase, AMethodForTheDriverIsTracedAndItsTheoremIsHeldToIt) {
  const OwnMethod boastful{
      .parts = {{"f", Assumed::smooth_convex}}, .make = [](MethodSetup& setup) {
        return Iteration{
            .step = [f = setup.part("f")](ConstVectorRef x, std::int64_t) -> Vector {
              return x - f.forward(x);
            },
            .claims = {.objective_rate = [](std::int64_t k) { return 0.2 / static_cast<double>(k); }}};
      }};
  EXPECT_TRUE(worst_case_is_within(1, boastful, {2, "function-gap"}));   // 1/10
  EXPECT_FALSE(worst_case_is_within(1, boastful, {3, "function-gap"}));  // 1/14
}

TEST(WorstCase, CodeThatLeavesASolutionGetsNoNumber) {
  const auto shrinking = [](const Vector& x, const AssumedParts& parts) -> Vector {
    return 0.9 * x - parts["f"](x);
  };
  const auto without_prox = [](const Vector& x, const AssumedParts& parts) -> Vector {
    return x - parts["f"](x);
  };
  for (const WorstCase& found : {worst_case(shrinking, {.measure = "distance", .assume = {"f.smooth=1"}}),
                                 worst_case(without_prox, composite)}) {
    EXPECT_EQ(found.status, "moves-solution");
    EXPECT_TRUE(std::isnan(found.bound));
  }
}

TEST(WorstCase, AStateThatRestsBesideTheSolutionIsNoAnswer) {
  const auto swapped = [](const Vector& x, const AssumedParts& parts) -> Vector {
    const Vector between = parts["g"](x, 1);
    return between - parts["f"](between);
  };
  EXPECT_EQ(worst_case(swapped, {.measure = "error", .assume = composite.assume}).status, "moves-solution");
  expect_exact(swapped, {.measure = "distance", .assume = composite.assume}, 1);
}

TEST(WorstCase, ProjectedGradientIsRightAtEveryScale) {
  for (const double smooth : {1e-9, 1e-2, 1e3, 1e9}) {
    for (const std::string& second :
         {std::string("B.indicator"), fmt::format("B.lipschitz={}", 1e4 * smooth)})
      expect_exact("forward-backward",
                   {3, "function-gap", {fmt::format("A.smooth={}", smooth), "B.convex", second}},
                   smooth / 12);
  }
}

TEST(WorstCase, BadRequestsAreRefusedWithTheirReason) {
  const auto refused = [](const AnalysedMethod& method, const WorstCaseOptions& options, const char* words) {
    EXPECT_THAT([&] { worst_case(method, options); }, ThrowsMessage<std::invalid_argument>(HasSubstr(words)));
  };
  refused([](const Vector& x, const AssumedParts& parts) { return with_momentum(x, parts, 6, true); },
          composite, "adapts");
  refused("fista", {1, "function-gap", {}, {{"restart", 1}}}, "adapts");
  refused("anderson", {1, "residual"}, "adapts");
  refused("fista", {150, "function-gap"}, "--max-basis");
  refused("fista", {1'000'000'000'000, "function-gap"}, "--max-basis");
  refused("forward-step", {1, "step", {"A.lipschitz=1"}}, "no default step");
  refused("fista", {1, "gap"}, "measure");
  refused("fista", {1, "step", {"C.convex"}}, "its parts are A, B");
  refused("fista", {1, "step", {"A.smooth"}}, "needs a number");
  refused("fista", {1, "step", {"A.smooth=1", "A.strongly_convex=2"}}, "nothing meets");
  refused("proximal-point", {1, "function-gap", {"A.monotone"}}, "needs functions");
}

TEST(WorstCase, ThreadsMayAskAtOnce) {
  const auto ask = [] { return worst_case("fista", {4, "function-gap"}).bound; };
  std::future<double> other = std::async(std::launch::async, ask);
  EXPECT_EQ(ask(), other.get());
}

TEST(Tuning, FindsTheBestStepAndRelaxation) {
  const Tuning step =
      tune_worst_case("gradient-descent", {1, "distance", {"A.smooth=4", "A.strongly_convex=1"}});
  EXPECT_NEAR(step.best, 2.0 / (4 + 1), 1e-5);
  EXPECT_NEAR(step.best_bound, 9.0 / 25, 1e-5);
  EXPECT_NEAR(tune_worst_case("krasnoselskii-mann", {3, "residual"}, {.setting = "relaxation"}).best, 0.5,
              1e-3);
}

TEST(ExactRates, LieBetweenTheObservedAndTheProved) {
  std::set<std::string> methods;
  for (const Rate& rate : detail::observe_rates({.iterations = 8})) {
    for (std::size_t i = 0; i < rate.exact.size(); ++i) {
      const auto k = static_cast<std::size_t>(std::ranges::find(rate.iterations, rate.exact_iterations[i]) -
                                              rate.iterations.begin());
      EXPECT_LE(rate.observed.at(k), rate.exact[i] * (1 + 1e-5) + 1e-20)
          << rate.method << " on " << rate.problem;
      EXPECT_LE(rate.exact[i], rate.bound.at(k) * (1 + 1e-5)) << rate.method << " on " << rate.problem;
      methods.insert(rate.method);
    }
  }
  EXPECT_THAT(methods, testing::IsSupersetOf(
                           {"gradient-descent", "fista", "halpern", "douglas-rachford", "proximal-point"}));
}

TEST(SimplexProgram, CopesWithDependentColumns) {
  const Matrix columns{{-1, 0, 1, 1}};
  // With these gains the middle column is useless, and the value is 0.25·(w₂ + w₃) − ½(w₂ + w₃ − w₀)².
  const Vector weights = detail::maximise_on_simplex(columns, Vector{{0, 0.1, 0.25, 0.25}});
  EXPECT_NEAR((columns * weights)[0], 0.125, 1e-14);
  EXPECT_EQ(weights[1], 0);
}

}  // namespace
}  // namespace firmly
