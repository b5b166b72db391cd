#include <firmly/firmly.hpp>
#include <firmly/properties/matchers.hpp>
#include <firmly/properties/verify_test.hpp>

#include <gtest/gtest-spi.h>
#include <unistd.h>

#include <thread>

namespace firmly::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string message_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

TEST(Matcher, PassesARightProxAndShowsTheCounterexampleOfAWrongOne) {
  EXPECT_THAT(l1_with_threshold(1), ObeysItsLaws());
  for (const char* text : {"Actual: the function my-l1", "✗ my-l1 violates prox-optimality",
                           R"(with the options {.laws = {"prox-optimality"}, .run = {.seed = 7}})"}) {
    EXPECT_NONFATAL_FAILURE(EXPECT_THAT(l1_with_threshold(2), ObeysItsLaws({.run = {.seed = 7}})), text);
  }
}

TEST(Matcher, FailsWhereNothingWasDecidedOrTheRunWasCutShort) {
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(make_function({}), ObeysItsLaws()), "Nothing was decided");
  EXPECT_FALSE(obeys_its_laws(l1_with_threshold(1), {.laws = {"moreau-identity"}}));

  std::stop_source stop;
  const auto halfway = [&](std::size_t done, std::size_t total) {
    if (2 * done > total) stop.request_stop();
  };
  EXPECT_FALSE(
      obeys_its_laws(l1_with_threshold(1), {.run = {.stop = stop.get_token(), .progress = halfway}}));
}

TEST(Matcher, JudgesEveryKindOfSubject) {
  const auto times = [](double factor) { return [=](const Eigen::VectorXd& x) { return factor * x; }; };
  const auto all_kinds_with = [&](double fault) {
    return std::vector<Subject>{
        make_function({.value = [](const auto& x) { return x.squaredNorm(); }, .gradient = times(2 * fault)}),
        make_set({.project = [=](const auto& x, auto& out) { out = fault * x.cwiseMax(0); }}),
        make_operator(
            {.apply = times(fault), .resolvent = [](const auto& x, double t) { return x / (1 + t); }}),
        make_map({.apply = times(fault), .claims = {.lipschitz = 1}}),
        make_linear_map({.apply = times(fault), .adjoint = times(1)})};
  };
  for (const Subject& right : all_kinds_with(1)) EXPECT_THAT(right, ObeysItsLaws());
  for (const Subject& wrong : all_kinds_with(1.01)) EXPECT_TRUE(has_findings(obeys_its_laws(wrong).document));
}

OwnLaw shrinks_by_the_step() {
  return {.name = "unit-threshold",
          .statement = "⟨x − p, p⟩ = t·f(p)  for p = prox(x, t)",
          .inputs = "x step",
          .check = [](const Oracles& f, const LawCase& c) {
            const Point p = f.show("p", f.prox(c.x(), c.step()));
            return equal(dot(c.x() - p, p), c.step() * f.value(p));
          }};
}

TEST(OwnLaw, HoldsWithNoToleranceOfItsOwnAndCatchesASmallFault) {
  EXPECT_THAT(l1_with_threshold(1), Obeys(shrinks_by_the_step(), {.run = {.cases = 5000}}));
  EXPECT_THAT(l1_norm(), Obeys(shrinks_by_the_step(), {.run = {.cases = 5000}}));
  EXPECT_TRUE(has_findings(obeys(l1_with_threshold(1.0001), shrinks_by_the_step()).document));
}

TEST(OwnLaw, HasItsCounterexampleShrunkSavedAndReplayed) {
  const Assessment found = obeys(l1_with_threshold(0.5), shrinks_by_the_step());
  const Check check = check_of(found.document.checks, "unit-threshold");
  EXPECT_EQ(input_of(check, "x").size(), 1);
  EXPECT_EQ(check.violation.value().derived.at(0).name, "p");

  const std::string path = ::testing::TempDir() + "own-law-" + std::to_string(getpid()) + ".json";
  found.save_failures(path);
  const VerifyOptions stored{.replay = path, .run = {.cases = 0}};
  const Assessment again = obeys(l1_with_threshold(0.5), shrinks_by_the_step(), stored);
  EXPECT_EQ(input_of(check_of(again.document.checks, "unit-threshold"), "x"), input_of(check, "x"));
  EXPECT_THAT(l1_with_threshold(1), Obeys(shrinks_by_the_step(), stored));
  std::filesystem::remove(path);
}

TEST(OwnLaw, ReachesEachOracleByItsOwnName) {
  const auto holds = [](const Subject& subject, const char* inputs, const decltype(OwnLaw::check)& check) {
    EXPECT_THAT(subject, Obeys({.name = "closed-form", .inputs = inputs, .check = check}));
  };
  holds(squared_l2_norm(2), "x step", [](const Oracles& f, const LawCase& c) {
    const Real t = c.step();
    return equal(f.value(c.x()), squared_norm(c.x())) & equal(f.gradient(c.x()), 2 * c.x()) &
           equal(f.conjugate_value(c.x()), squared_norm(c.x()) / 4) &
           equal(f.conjugate_prox(c.x(), c.step()), c.x() / (1 + t / 2));
  });
  holds(l1_norm(), "x", [](const Oracles& f, const LawCase& c) {
    return equal(dot(f.subgradient(c.x()), c.x()), f.value(c.x()));
  });
  holds(from_catalogue("l2-ball"), "x", [](const Oracles& ball, const LawCase& c) {
    return equal(ball.support(c.x()), norm(c.x())) & (norm(ball.project(c.x())) <= 1) &
           (ball.contains(c.x()) ? norm(c.x()) <= 1.001 : norm(c.x()) >= 1);
  });
  const Operator twice =
      make_operator({.apply = [](const auto& x) { return 2 * x; },
                     .resolvent = [](const auto& x, double t) { return x / (1 + 2 * t); },
                     .inverse_resolvent = [](const auto& x, double t) { return x / (1 + t / 2); }});
  holds(twice, "x", [](const Oracles& a, const LawCase& c) {
    return equal(a.apply(a.resolvent(c.x(), 1)), a.inverse_resolvent(c.x(), 1));
  });
  holds(from_catalogue("dense-matrix(matrix=[[1, 2, 3], [4, 5, 6]])"), "x v",
        [](const Oracles& a, const LawCase& c) {
          return equal(dot(a.apply(c.x()), c.v()), dot(c.x(), a.adjoint(c.v())));
        });
}

TEST(OwnLaw, IsToldItsOwnMistakesRatherThanBlamingTheSubject) {
  const auto mistake = [](const Subject& subject, const char* inputs) {
    OwnLaw law = shrinks_by_the_step();
    law.inputs = inputs;
    return message_of([&] { static_cast<void>(obeys(subject, law)); });
  };
  EXPECT_THAT(mistake(l1_norm(), "x"), HasSubstr("unit-threshold reads step, which is not among its inputs"));
  EXPECT_THAT(mistake(l1_norm(), "x t"), HasSubstr("no input named t; it has x, y"));
  EXPECT_THAT(mistake(make_function({.value = l1}), "x step"), HasSubstr("calls prox, which function lacks"));
  EXPECT_FALSE(obeys(l1_norm(), {.name = "silent", .check = [](auto&, auto&) { return Comparison(); }}));
}

// Methods as a user would write them.

OwnMethod own_douglas_rachford(double reflection, double averaged) {
  return {
      .name = "my-dr",
      .parts = {{"A", Assumed::monotone, CalledBy::resolvent}, {"B", Assumed::monotone, CalledBy::resolvent}},
      .make = [=](MethodSetup& setup) -> Iteration {
        const MethodPart a = setup.part("A");
        const MethodPart b = setup.part("B");
        const double t = setup.tune({.name = "step"});
        return {.step =
                    [=](const Vector& z, std::int64_t, Vector& next) {
                      const Vector x = b.resolvent(z, t);
                      next = z + a.resolvent(reflection * x - z, t) - x;
                    },
                .decode = [=](const Vector& z) { return b.resolvent(z, t); },
                .encode = [=](const KnownSolution& s) -> Vector { return s.x + t * s.elements.at("B"); },
                .claims = {.averaged = averaged}};
      }};
}

/// The state is x and the point ahead of it, so ‖z₀ − z*‖² is twice ‖x₀ − x*‖².
OwnMethod own_fista(double momentum) {
  return {.name = "my-fista",
          .parts = {{"f", Assumed::smooth_convex, CalledBy::forward},
                    {"g", Assumed::convex, CalledBy::resolvent}},
          .make = [=](MethodSetup& setup) -> Iteration {
            const MethodPart f = setup.part("f");
            const MethodPart g = setup.part("g");
            const double t = setup.tune({.limit = 1 / f.lipschitz(), .includes_limit = true});
            const Index n = setup.dimension();
            return {.state_size = 2 * n,
                    .start = [](const Vector& x, Vector& z) { z << x, x; },
                    .step =
                        [=](const Vector& z, double k, Vector& next) {
                          const Vector x = g.resolvent(z.tail(n) - t * f.forward(z.tail(n)), t);
                          next << x, x + momentum * k / (k + 3) * (x - z.head(n));
                        },
                    .claims = {.objective_rate = [=](double k) { return 1 / (t * (k + 1) * (k + 1)); }}};
          }};
}

OwnMethod own_pdhg(double extrapolation) {
  return {
      .name = "my-pdhg",
      .parts = {{"f", Assumed::convex, CalledBy::resolvent},
                {"A", Assumed::linear},
                {"g", Assumed::convex, CalledBy::resolvent}},
      .make = [=](MethodSetup& setup) -> Iteration {
        const MethodPart f = setup.part("f");
        const MethodPart a = setup.part("A");
        const MethodPart g = setup.part("g");
        const double t = setup.tune({.name = "step"});
        const double s = setup.tune({.name = "dual-step", .limit = 1 / (t * a.lipschitz() * a.lipschitz())});
        const Index n = setup.dimension();
        const Index m = setup.rows();
        const auto step = [=](const Vector& z, std::int64_t, Vector& next) {
          const Vector x = f.resolvent(z.head(n) - t * a.adjoint(z.tail(m)), t);
          const Vector w = z.tail(m) + s * a.forward(x + extrapolation * (x - z.head(n)));
          next << x, w - s * g.resolvent(w / s, 1 / s);
        };
        const auto metric = [=](const Vector& z, Vector& out) {
          out << z.head(n) / t - a.adjoint(z.tail(m)), z.tail(m) / s - a.forward(z.head(n));
        };
        return {.step = step,
                .claims = {.averaged = 0.5, .metric = metric, .metric_norm = 1 / t + 1 / s + a.lipschitz()}};
      }};
}

/// z ← (z + Tz)/2, and then whatever `spoil` does.
OwnMethod own_averaging(const std::function<void(std::int64_t, Vector&)>& spoil) {
  return {
      .name = "my-km", .parts = {{"T", Assumed::nonexpansive}}, .make = [=](MethodSetup& setup) -> Iteration {
        return {.step =
                    [spoil, map = setup.part("T")](const Vector& z, std::int64_t k, Vector& next) {
                      next = (z + map.forward(z)) / 2;
                      spoil(k, next);
                    },
                .claims = {.averaged = 0.5}};
      }};
}

std::vector<std::string> laws_broken_by(const OwnMethod& method) {
  return violated_laws(obeys_its_laws(method).document.checks);
}

TEST(OwnMethod, GetsTheLawsOfItsClaimsAndItsRates) {
  const Assessment result = obeys_its_laws(own_douglas_rachford(2, 0.5));
  EXPECT_TRUE(result) << result;
  EXPECT_EQ(check_of(result.document.checks, "km-rate").verdict, Verdict::holds);
  EXPECT_EQ(check_of(result.document.checks, "linear-rate").reason, "needs the claim contraction, below 1");
  const auto slowest = std::ranges::find(result.document.rates, "two-lines", &Rate::problem);
  ASSERT_NE(slowest, result.document.rates.end());
  EXPECT_GT(slowest->tightness, 0.3);
}

TEST(OwnMethod, IsCaughtWithAWrongStepOrAClaimThatIsTooGood) {
  EXPECT_THAT(laws_broken_by(own_douglas_rachford(1, 0.5)), Contains("fixed-point-encoding"));
  EXPECT_THAT(laws_broken_by(own_douglas_rachford(2, 0.49)), Contains("fejer-monotonicity"));
}

TEST(OwnMethod, WithMomentumIsHeldToItsObjectiveRate) {
  EXPECT_THAT(own_fista(1), ObeysItsLaws({.laws = {"objective-rate"}}));
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(own_fista(0), ObeysItsLaws()), "my-fista violates objective-rate");
}

TEST(OwnMethod, WithALinearMapIsJudgedInItsMetric) {
  EXPECT_THAT(own_pdhg(1), ObeysItsLaws());
  EXPECT_THAT(laws_broken_by(own_pdhg(0)), Contains("fejer-monotonicity"));
}

TEST(OwnMethod, StaysOnTheCallingThreadAndAnswersForItsNaNsAndExceptions) {
  const auto caller = std::this_thread::get_id();
  EXPECT_THAT(own_averaging([&](std::int64_t, Vector&) { ASSERT_EQ(std::this_thread::get_id(), caller); }),
              ObeysItsLaws({.run = {.jobs = 4}}));
  const auto late_nan = [](std::int64_t k, Vector& next) { next[0] = k == 3 ? std::nan("") : next[0]; };
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(own_averaging(late_nan), ObeysItsLaws()), "step 3 left an entry");
  const auto longer = [](std::int64_t, Vector& next) { next.setZero(next.size() + 1); };
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(own_averaging(longer), ObeysItsLaws()), "my-km: step: the answer has");
}

TEST(OwnMethod, RunsOnTheDriver) {
  const std::map<std::string, Subject> parts{{"f", least_squares(Matrix::Identity(2, 2), Vector{{3, 0.5}})},
                                             {"A", from_catalogue("dense-matrix(matrix=[[1, -1]])")},
                                             {"g", l1_norm()}};
  const MethodRun run = run_method(own_pdhg(1), parts, Vector::Zero(2));
  EXPECT_EQ(run.status, "converged");
  EXPECT_LT((run.x - Vector{{2, 1.5}}).norm(), 1e-8);
  EXPECT_THAT(run.multipliers, ElementsAre(::testing::DoubleNear(1, 1e-8)));
  EXPECT_EQ(run.oracle_calls, 4 * run.iterations);

  EXPECT_EQ(run_method(own_pdhg(1), parts, Vector::Zero(2), {.iterations = 2}).status, "iteration-limit");
  const auto third = [](std::int64_t k, ConstVectorRef x) { return k == 3 && x.size() == 2; };
  EXPECT_EQ(run_method(own_pdhg(1), parts, Vector::Zero(2), {.observer = third}).iterations, 3);
}

TEST(OwnMethod, RefusesWhatItsTheoremDoesNotCover) {
  const auto refusal = [](const OwnMethod& method, const Subject& f, double step = 1) {
    return message_of([&] {
      run_method(method, {{"f", f}, {"g", l1_norm()}}, Vector::Zero(2), {.settings = {{"step", step}}});
    });
  };
  EXPECT_THAT(refusal(own_fista(1), huber(), 2), HasSubstr("my-fista needs a step in (0, 1]; got 2"));
  EXPECT_THAT(refusal(own_fista(1), l1_norm()), HasSubstr("my-fista needs f to have the oracle gradient"));

  OwnMethod mislabelled = own_fista(1);
  mislabelled.parts[0].called_by = CalledBy::resolvent;
  EXPECT_THAT(refusal(mislabelled, huber()), HasSubstr("forward is called, but the method lists f"));
  mislabelled.parts[0].assumed = Assumed::linear;
  EXPECT_THAT(refusal(mislabelled, huber()), HasSubstr("a linear map must be named A"));
  EXPECT_THAT(message_of([] { static_cast<void>(obeys_its_laws(own_douglas_rachford(2, 1.5))); }),
              HasSubstr("averaged must lie in [0, 1]; got 1.5"));
}

}  // namespace
}  // namespace firmly::testing
