#include <firmly/properties/verify_test.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/map.hpp>

#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <thread>

#include <firmly/properties/subjects/replay_file.hpp>

namespace firmly::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

std::ptrdiff_t nonzeros(const std::vector<double>& x) { return std::ssize(x) - std::ranges::count(x, 0.0); }

TEST(Verify, ACorrectProxHoldsWithAStatedConfidence) {
  const auto checks = verify(l1_with_threshold(1), {.run = {.cases = 300}});
  EXPECT_THAT(violated_laws(checks), IsEmpty());
  const Check check = check_of(checks, "finite-output");
  EXPECT_EQ(check.verdict, Verdict::holds);
  EXPECT_EQ(check.cases, 300);
  EXPECT_NEAR(check.failure_rate_bound.value(), 1 - std::pow(0.05, 1.0 / 300), 1e-12);
}

TEST(Verify, AThresholdOffByATenthOfAPercentShrinksToOneNonzeroEntry) {
  for (const std::optional<Index> dimension :
       {std::optional<Index>(), std::optional<Index>(4), std::optional<Index>(100)}) {
    for (const double factor : {1.001, 0.999}) {
      const Check check = check_of(verify(l1_with_threshold(factor, dimension)), "prox-optimality");
      ASSERT_EQ(check.verdict, Verdict::violated);
      EXPECT_EQ(nonzeros(input_of(check, "x")), 1) << dimension.value_or(0) << ' ' << factor;
      EXPECT_EQ(std::ssize(input_of(check, "x")), dimension.value_or(1));
      EXPECT_THAT(input_of<double>(check, "step"), ::testing::AnyOf(1, 2));
    }
  }
}

TEST(Verify, AFaultInTheLastEntryOfLongVectorsShrinksToNineEntries) {
  const auto f = make_function({.value = l1, .prox = [](ConstVectorRef x, double t) {
                                  Vector p = soft(x, t);
                                  if (x.size() > 8) p[x.size() - 1] = x[x.size() - 1];
                                  return p;
                                }});
  const auto x = input_of(check_of(verify(f), "prox-optimality"), "x");
  EXPECT_THAT(x, ElementsAre(0, 0, 0, 0, 0, 0, 0, 0, 1));
}

TEST(Verify, TheExcusingAccuracyLetsSinglePrecisionPass) {
  FunctionSpec spec{.value = l1, .prox = [](ConstVectorRef x, double t) -> Vector {
                      return soft(x.cast<float>().cast<double>(), t).cast<float>().cast<double>();
                    }};
  double excuse = 0;
  for (const Check& check : verify(make_function(spec))) {
    if (check.violation) excuse = std::max(excuse, check.violation->excusing_accuracy.value());
  }
  ASSERT_GT(excuse, 1e-8);
  EXPECT_LE(excuse, 1e-6);
  spec.accuracy.relative = excuse;
  EXPECT_THAT(violated_laws(verify(make_function(spec), {.run = {.seed = 2}})), IsEmpty());
}

TEST(Verify, AnAccuracyThatExcusesEverythingIsInconclusive) {
  Description description = l1_with_threshold(2).description();
  description.accuracy.relative = 1;
  const Check check = check_of(verify(l1_with_threshold(2).described_as(description)), "prox-optimality");
  EXPECT_EQ(check.verdict, Verdict::inconclusive);
  EXPECT_THAT(check.reason, HasSubstr("radius"));
}

TEST(Verify, ASkippedLawNamesWhatWouldEnableIt) {
  const auto checks = verify(l1_with_threshold(1), {.run = {.cases = 8}});
  EXPECT_EQ(check_of(checks, "moreau-identity").reason, "needs conjugate_prox");
  EXPECT_EQ(check_of(checks, "descent-lemma").reason, "needs the claim smooth");
}

TEST(Verify, AnIdentityIsNotTestedOnAnOracleDerivedFromIt) {
  const auto f = make_function(
      {.prox = soft,
       .conjugate_prox = [](ConstVectorRef y, double t) -> Vector { return y - t * soft(y / t, 1 / t); },
       .derived = {Oracle::conjugate_prox}});
  const Check check = check_of(verify(f), "moreau-identity");
  EXPECT_EQ(check.verdict, Verdict::skipped);
  EXPECT_THAT(check.reason, HasSubstr("derived"));
}

TEST(Verify, AFailedCallUnderAnotherLawIsReportedAsItsOwn) {
  const auto f = make_function({.prox = [](ConstVectorRef x, double t) -> Vector {
    return x.array() * (1 - t / x.array().abs()).max(0) * x.array() / x.array();
  }});
  const auto checks = verify(f, {.laws = {"firm-nonexpansiveness"}});
  EXPECT_THAT(violated_laws(checks), ElementsAre("finite-output"));
  EXPECT_THAT(input_of(checks.front(), "x"), ElementsAre(0));
  EXPECT_THAT(violated_laws(verify(f, {.skip = {"finite-output"}})), IsEmpty());
}

TEST(Verify, InputsKeepToTheDeclaredRange) {
  const auto f = make_function({.value = l1,
                                .prox =
                                    [](ConstVectorRef x, double t) {
                                      EXPECT_TRUE(x.cwiseAbs().maxCoeff() <= 5 && t >= 1.999 && t <= 3.001);
                                      return soft(x, t);
                                    },
                                .accuracy = {.max_abs = 5, .min_step = 2, .max_step = 3}});
  EXPECT_EQ(check_of(verify(f), "resolvent-identity").verdict, Verdict::holds);
}

TEST(Verify, AGivenSubjectStaysOnTheCallingThread) {
  bool strayed = false;
  const auto f = make_function({.value = [&, home = std::this_thread::get_id()](ConstVectorRef x) {
    strayed = strayed || std::this_thread::get_id() != home;
    return l1(x);
  }});
  EXPECT_EQ(check_of(verify(f, {.run = {.jobs = 4}}), "convexity").verdict, Verdict::holds);
  EXPECT_FALSE(strayed);
}

TEST(Verify, AnUnknownLawOrSubjectGetsTheNearestName) {
  EXPECT_THAT([] { verify(l1_norm(), {.laws = {"moreau-identiy"}}); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("did you mean moreau-identity")));
  EXPECT_THAT([] { verify_catalogue({"hubr"}); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("did you mean huber")));
}

TEST(VerifyCatalogue, NothingIsViolatedOrLeftUndecided) {
  for (const Check& check : verify_catalogue({}, {.run = {.seed = 7}})) {
    EXPECT_THAT((std::array{Verdict::holds, Verdict::skipped}), Contains(check.verdict))
        << check.subject << ' ' << check.law << ' ' << check.reason;
  }
}

class Replay : public ::testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove(path); }
  void store(const std::string& text) const { std::ofstream(path) << text; }
  std::vector<Check> replay(const Subject& subject) const {
    return verify(subject, {.replay = path, .run = {.cases = 0}});
  }

  const std::string path = ::testing::TempDir() +
                           ::testing::UnitTest::GetInstance()->current_test_info()->name() +
                           std::to_string(getpid());
};

TEST_F(Replay, ShowsTheSameViolationAndPassesOnceItIsRepaired) {
  const auto found = verify(l1_with_threshold(1.001), {.laws = {"prox-optimality"}});
  store(detail::to_replay_file(found, path));
  const auto again = replay(l1_with_threshold(1.001));
  ASSERT_EQ(again.size(), 1);
  EXPECT_EQ(again[0].violation.value().counterexample, found[0].violation.value().counterexample);
  EXPECT_EQ(again[0].violation.value().sides, found[0].violation.value().sides);
  EXPECT_EQ(replay(l1_with_threshold(1)).at(0).verdict, Verdict::holds);
}

TEST_F(Replay, SavingKeepsEarlierCasesAndRepeatsNone) {
  const auto found = verify(l1_with_threshold(1.001));
  const std::string first = detail::to_replay_file(found, path);
  store(first);
  EXPECT_EQ(detail::to_replay_file({}, path), first);
  EXPECT_EQ(detail::to_replay_file(found, path), first);
}

TEST_F(Replay, ACatalogueCaseCarriesItsParameters) {
  store(
      R"j({"format": 1, "failures": [{"subject": "huber", "law": "moreau-identity", "instance": ["huber(delta=2)"], "x": [3], "step": 2}]})j");
  const auto checks = verify_catalogue({}, {.replay = path, .run = {.cases = 0}});
  ASSERT_EQ(checks.size(), 1);
  EXPECT_EQ(checks[0].cases, 1);
}

TEST_F(Replay, ANormalThatIsAllRoundingRaisesNoAlarmInANarrowDomain) {
  store(R"j({"format": 1, "failures": [{"subject": "orthogonal-image", "law": "support-function",
    "instance": ["orthogonal-image(box(lower=-inf), matrix=[[0.42582119769480525, -0.3765361200196093, -0.8035893167748759, -0.176468319762012], )j"
        R"j([-0.20944652821446477, -0.8404566191676186, 0.35914409812637005, -0.3475346599941367], )j"
        R"j([-0.8655854131488094, 0.08825004049923127, -0.4627081124760334, -0.1699265298437987], )j"
        R"j([-0.1599073230239127, -0.37955915477010826, -0.10564529991982824, 0.9050986502466881]])"],
    "x": [0, 0, -4.09808313876777e-05, 1.54054320721362e-05], "y": [0, 0, 0, 0], "weight": 0.5}]})j");
  const auto checks = verify_catalogue({"orthogonal-image"}, {.replay = path, .run = {.cases = 0}});
  EXPECT_NE(checks.at(0).verdict, Verdict::violated);
}

TEST_F(Replay, ASlopeAlongAThinDomainIsAllowedFor) {
  store(
      R"j({"format": 1, "failures": [{"subject": "translated", "law": "prox-optimality", "x": [0, 0], "step": 10000,
    "instance": ["translated(total-variation-1d(weight=0.2), offset=[5, 0])"]}]})j");
  EXPECT_NE(verify_catalogue({"translated"}, {.replay = path, .run = {.cases = 0}}).at(0).verdict,
            Verdict::violated);
}

TEST_F(Replay, ABadFileIsRefusedWithItsPlace) {
  const auto refused = [&](const std::string& text, const std::string& cause) {
    store(text);
    EXPECT_THAT([&] { replay(l1_with_threshold(1, 2)); },
                ThrowsMessage<std::invalid_argument>(::testing::AllOf(HasSubstr(path), HasSubstr(cause))));
  };
  refused("{\n\"format\": 1,\n\"failures\": [}", "line 3");
  refused(R"({"format": 2, "failures": []})", "format is 2");
  refused(R"({"checks": []})", "not a replay file");
  refused(R"({"format": 1, "failures": [{"subject": "my-l1", "law": "finite-output", "x": [1, 2, 3]}]})",
          "failure 1: the inputs do not fit");
  refused(std::string(100, '['), "64");
}

}  // namespace
}  // namespace firmly::testing
