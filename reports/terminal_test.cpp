#include <firmly/reports/sample_document_test.hpp>
#include <firmly/reports/terminal.hpp>

namespace firmly {
namespace {

using ::testing::ContainsRegex;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;

TEST(Terminal, AFailureLeadsWithTheMostTellingLawAndNamesTheOthers) {
  EXPECT_THAT(to_terminal(samples::full_document()),
              HasSubstr("✗ my-huber violates prox-optimality (and 1 more law)\n"
                        "    f(z) ≥ f(p) + ⟨(x − p)/step, z − p⟩\n"
                        "    on huber(delta=2)\n"
                        "    x = [1.5]   step = 2   p = [0]\n"
                        "    left 0.125, right 0.375: off by 0.25, where rounding explains 5e-08\n"
                        "    only a declared accuracy of 0.052 or coarser would excuse this\n"
                        "    replay: firmly verify --replay failures.json\n"
                        "    also: moreau-identity\n"));
}

TEST(Terminal, OnlyVerboseShowsEveryCounterexample) {
  EXPECT_THAT(to_terminal(samples::full_document()), Not(HasSubstr("violates moreau-identity")));
  EXPECT_THAT(to_terminal(samples::full_document(), {.verbose = true}),
              HasSubstr("violates moreau-identity"));
}

TEST(Terminal, FewSubjectsShowEveryLawAndGroupTheSkipped) {
  const std::string text = to_terminal(samples::full_document());
  EXPECT_THAT(text, HasSubstr("firm-nonexpansiveness  holds     1,000  failure rate ≤ 0.3%\n"));
  EXPECT_THAT(text, HasSubstr("skipped (needs gradient): descent, cocoercivity\n"));
}

TEST(Terminal, ManySubjectsGetALineEach) {
  Document document;
  for (const char* name : {"a", "bb", "c", "d"}) document.checks.push_back(samples::holding(name, "law"));
  EXPECT_EQ(to_terminal(document),
            "✓ a   1,000 cases  1 holds\n✓ bb  1,000 cases  1 holds\n✓ c   1,000 cases  1 holds\n"
            "✓ d   1,000 cases  1 holds\n\nNo findings in 4 checks on 4 subjects (4 hold).\n");
}

TEST(Terminal, AComparisonRanksAnswersByTimeAndKeepsFailuresLast) {
  EXPECT_THAT(to_terminal(samples::full_document()),
              ContainsRegex("1  quick +optimal +65.55862286477 .*2  slow .*–  stuck +diverged"));
}

TEST(Terminal, ASingleListingIsShownWithItsDetails) {
  Document document{.catalogue = samples::full_document().catalogue};
  EXPECT_EQ(to_terminal(document), "huber (function)\n    Σ h(xᵢ)\n\n    claims  convex\n");
  document.catalogue.push_back({"set", "box", "l ≤ x ≤ u"});
  EXPECT_THAT(to_terminal(document), EndsWith("function  huber  Σ h(xᵢ)\nset       box    l ≤ x ≤ u\n"));
}

TEST(Terminal, TheSummaryDoesNotPassOffAnUndecidedOrPartialRun) {
  EXPECT_THAT(to_terminal({.checks = {{.subject = "a", .law = "b"}}}), HasSubstr("Nothing was decided"));
  EXPECT_THAT(to_terminal({.interrupted = true}), HasSubstr("Interrupted"));
}

TEST(Terminal, OnlyColourBringsEscapeCodes) {
  const Document document = samples::document_named(samples::hostile_name);
  EXPECT_EQ(to_terminal(document, {.verbose = true}).find_first_of("\x1b\xff"), std::string::npos);
  EXPECT_THAT(to_terminal(document, {.colour = true}), HasSubstr("\x1b[1;31m✗"));
}

}  // namespace
}  // namespace firmly
