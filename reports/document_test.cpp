#include <firmly/reports/findings.hpp>
#include <firmly/reports/sample_document_test.hpp>

namespace firmly {
namespace {

TEST(Document, ANewOneRecordsTheReleaseAndTheMachine) {
  const Document document = new_document(7);
  EXPECT_EQ(document.seed, 7U);
  EXPECT_THAT(document.version, ::testing::MatchesRegex(R"([0-9]+\.[0-9]+\.[0-9]+)"));
  EXPECT_GE(document.machine.cores, 1);
  EXPECT_FALSE(document.machine.compiler.empty());
}

TEST(Document, MergingJoinsEveryArrayAndKeepsTheFirstHeader) {
  Document first = samples::full_document();
  Document second = samples::full_document();
  second.seed = 2;
  second.interrupted = true;
  second.checks = {samples::holding("last", "law")};
  merge(first, second);
  EXPECT_EQ(first.seed, samples::full_document().seed);
  EXPECT_TRUE(first.interrupted);
  EXPECT_EQ(first.checks.size(), 6U);
  EXPECT_EQ(first.checks.back().subject, "last");
  EXPECT_EQ(first.catalogue.size(), 2U);
  EXPECT_EQ(first.rates.size(), 2U);
  EXPECT_EQ(first.solutions.size(), 6U);
  EXPECT_EQ(first.timings.size(), 2U);
  EXPECT_EQ(first.worst_cases.size(), 2U);
  EXPECT_EQ(first.tunings.size(), 2U);
}

TEST(Document, MergingIntoAnEmptyOneChangesNothing) {
  Document document;
  merge(document, samples::full_document());
  EXPECT_TRUE(document == samples::full_document());
}

TEST(Findings, ACheckIsOneWhenViolatedAndAFalseClaimWhenNotRefuted) {
  for (const Verdict verdict : {Verdict::holds, Verdict::inconclusive, Verdict::skipped}) {
    EXPECT_FALSE(has_findings({.checks = {{.verdict = verdict}}}));
    EXPECT_TRUE(has_findings({.checks = {{.verdict = verdict, .expected = true}}}));
    EXPECT_FALSE(has_findings({.rates = {{.verdict = verdict}}}));
  }
  EXPECT_TRUE(has_findings({.checks = {{.verdict = Verdict::violated}}}));
  EXPECT_FALSE(has_findings({.checks = {{.verdict = Verdict::violated, .expected = true}}}));
  EXPECT_TRUE(has_findings({.rates = {{.verdict = Verdict::violated}}}));
}

TEST(Findings, ALawThatIsBothACheckAndARateCountsOnce) {
  Document document{.checks = {{.subject = "log.csv", .law = "km-rate", .verdict = Verdict::violated}},
                    .rates = {{.method = "log.csv", .law = "km-rate", .verdict = Verdict::violated}}};
  EXPECT_EQ(detail::count_findings(document), 1);
  document.rates[0].method = "fista";
  EXPECT_EQ(detail::count_findings(document), 2);
}

TEST(Findings, ASolveIsOneOnlyWithoutAnAnswerAndOutsideAComparison) {
  for (const char* status : {"optimal", "infeasible", "unbounded"}) {
    EXPECT_FALSE(has_findings({.solutions = {{.status = status}}}));
  }
  for (const char* status : {"iteration-limit", "time-limit", "diverged", "not-optimal"}) {
    EXPECT_TRUE(has_findings({.solutions = {{.status = status}}}));
    EXPECT_FALSE(has_findings({.solutions = {{.status = status, .compared = true}}}));
  }
}

TEST(Findings, BothSidesGetDigitsEnoughToDiffer) {
  EXPECT_THAT(detail::sides_text({.left = 1.00000000001, .right = 1, .excess = 1e-11}),
              ::testing::StartsWith("left 1.00000000001, right 1: off by 1e-11"));
}

}  // namespace
}  // namespace firmly
