#include <firmly/properties/verify_test.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/terminal.hpp>

#include <gmock/gmock.h>

#include <thread>

namespace firmly::testing {
namespace {

Document with_known_failures(const Subject& subject, std::vector<std::string> lines,
                             VerifyOptions options = {}) {
  options.known_failures = std::move(lines);
  Document document = new_document(1);
  document.checks = verify(subject, options);
  return document;
}

TEST(KnownFailures, ExcuseWhatTheyCoverAndNothingElse) {
  const Function faulty = l1_with_threshold(2, 2);
  const auto broken = violated_laws(verify(faulty));
  ASSERT_GT(broken.size(), 1);
  EXPECT_FALSE(has_findings(with_known_failures(faulty, broken)));
  EXPECT_FALSE(has_findings(with_known_failures(faulty, {"\"my-l?\" *"})));
  EXPECT_TRUE(has_findings(with_known_failures(faulty, {broken.front()})));
  EXPECT_TRUE(has_findings(with_known_failures(faulty, {"another subject *"})));
}

TEST(KnownFailures, AStaleLineIsToldApartFromAViolationOfTheSameSubject) {
  const Document document = with_known_failures(l1_with_threshold(2, 2), {"firm-nonexpansiveness"});
  EXPECT_THAT(to_terminal(document),
              ::testing::AllOf(::testing::HasSubstr("2 findings"),
                               ::testing::HasSubstr("remove the line \"firm-nonexpansiveness\"")));
  EXPECT_EQ(parse_document(to_json(document), "saved"), document);
}

TEST(KnownFailures, ALineIsNotStaleIfItsLawsWereNotAllTried) {
  const Function faulty = l1_with_threshold(2, 2);
  const Function sound = l1_with_threshold(1, 2);
  EXPECT_TRUE(has_findings(with_known_failures(sound, {"*"})));
  EXPECT_FALSE(has_findings(with_known_failures(faulty, {"*"}, {.laws = {"firm-nonexpansiveness"}})));
  EXPECT_FALSE(has_findings(with_known_failures(sound, {"finite-output"}, {.skip = {"prox-optimality"}})));
  EXPECT_FALSE(has_findings(with_known_failures(sound, {"moreau-identity", "other prox-optimality"})));
}

TEST(KnownFailures, ALineIsNotStaleIfTheBudgetCutItsLawShort) {
  const auto slow = make_function({.dimension = 2, .prox = [](ConstVectorRef x, double t) {
                                     std::this_thread::sleep_for(std::chrono::milliseconds(2));
                                     return soft(x, t);
                                   }});
  const std::vector<std::string> law{"firm-nonexpansiveness"};
  EXPECT_FALSE(has_findings(with_known_failures(slow, law, {.laws = law, .run = {.time_budget = 0.5}})));
  EXPECT_TRUE(
      has_findings(with_known_failures(slow, law, {.laws = law, .run = {.cases = 30, .time_budget = 100}})));
}

TEST(KnownFailures, AMisspeltLawIsAnError) {
  EXPECT_THAT([] { with_known_failures(l1_with_threshold(1), {"other prox-optimalty"}); },
              ::testing::ThrowsMessage<std::invalid_argument>(::testing::HasSubstr("mean prox-optimality?")));
}

}  // namespace
}  // namespace firmly::testing
