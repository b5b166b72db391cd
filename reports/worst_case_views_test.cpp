#include <cmath>
#include <firmly/reports/csv.hpp>
#include <firmly/reports/html.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/junit.hpp>
#include <firmly/reports/sample_document_test.hpp>
#include <firmly/reports/terminal.hpp>
#include <limits>

namespace firmly {
namespace {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr double no_figure = std::numeric_limits<double>::quiet_NaN();
constexpr double endless = std::numeric_limits<double>::infinity();

Document with_outcome(const std::string& status, double bound, double replayed,
                      std::optional<double> proved = {}, std::optional<double> claimed = {}) {
  WorstCase row = samples::descent_worst_case();
  row.status = status;
  row.reason = status == "exact" ? "" : "the reason";
  row.bound = bound;
  row.replayed = replayed;
  row.proved = proved;
  row.claimed = claimed;
  if (std::isnan(replayed)) row.instance.clear();
  return {.worst_cases = {row}};
}

void expect_in_every_view(const Document& document, const std::string& text) {
  for (const std::string& view : {to_terminal(document), to_html(document), to_junit(document)})
    EXPECT_THAT(view, HasSubstr(text));
}

TEST(WorstCaseFindings, AnAnswerShortOfExactIsNoneButAlwaysGivesItsReason) {
  for (Document document :
       {with_outcome("unbounded", endless, no_figure), with_outcome("upper-bound", 2, 1, 1.5),
        with_outcome("replay-short", 2, no_figure)}) {
    EXPECT_FALSE(has_findings(document));
    expect_in_every_view(document, "the reason");
    document.worst_cases.resize(9, samples::descent_worst_case());
    expect_in_every_view(document, "the reason");
  }
}

TEST(WorstCaseFindings, MovingASolutionAndAnInaccurateSolveAre) {
  for (const char* status : {"moves-solution", "inaccurate"}) {
    const Document document = with_outcome(status, no_figure, no_figure);
    EXPECT_TRUE(has_findings(document));
    expect_in_every_view(document, "the reason");
    EXPECT_THAT(to_junit(document), HasSubstr(R"(<testsuite name="worst-cases" tests="1" failures="1")"));
  }
}

TEST(WorstCaseFindings, ATheoremFallsOnlyToAReplayOrToNoBound) {
  EXPECT_FALSE(has_findings(with_outcome("exact", 1.000009, 1.000009, 1)));
  EXPECT_FALSE(has_findings(with_outcome("exact", 0, 1e-32, 0)));
  EXPECT_TRUE(has_findings(with_outcome("exact", 2e-20, 2e-20, 1e-20)));
  EXPECT_TRUE(has_findings(with_outcome("unbounded", endless, no_figure, 1)));
  expect_in_every_view(with_outcome("exact", 1.000011, 1.000011, 1),
                       "gradient-descent violates descent-rate");
}

TEST(WorstCaseFindings, AClaimIsProvedRefutedOrNeither) {
  EXPECT_FALSE(has_findings(with_outcome("exact", 1.000009, 1, {}, 1)));
  const Document refuted = with_outcome("exact", 2, 2, {}, 1);
  expect_in_every_view(refuted, "the claim on gradient-descent is refuted");
  expect_in_every_view(refuted, "The counterexample, in 1 dimension, from z₀ = 1:");
  expect_in_every_view(refuted, "0.33333");
  expect_in_every_view(with_outcome("unbounded", endless, no_figure, {}, 1), "is refuted");
  for (const Document& open : {with_outcome("upper-bound", 2, 0.5, {}, 1),
                               with_outcome("inaccurate", no_figure, no_figure, {}, 1)}) {
    expect_in_every_view(open, "the claim on gradient-descent is not proved");
    EXPECT_THAT(to_terminal(open), Not(HasSubstr("counterexample")));
  }
}

TEST(WorstCaseViews, TheTerminalShowsTheFiguresAndTheInstanceWithoutNoise) {
  EXPECT_THAT(to_terminal({.worst_cases = {samples::descent_worst_case()}}),
              AllOf(HasSubstr("✓ gradient-descent: function-gap after 1 iteration: F(xₙ) − F(x*)\n"
                              "    assuming A.smooth=1; with step 1\n"
                              "    bound     0.16666667  numerical, not rigorous\n"
                              "    replayed  0.16666665  what the code attains on the instance\n"
                              "    proved    0.5         by descent-rate; bound ÷ proved = 0.3333\n"),
                    ContainsRegex("A +\\* +0 +0 +0\n"), ContainsRegex("A +interpolation +0 +1 +0.5\n"),
                    HasSubstr("No findings in 1 worst case.")));
}

TEST(WorstCaseViews, LongTablesAreCutUnlessVerbose) {
  WorstCase row = samples::descent_worst_case();
  for (int i = 10; i < 40; ++i) {
    row.instance.push_back({"B", "call-" + std::to_string(i), {1, 2, 3, 4, 5}, {1, 2, 3, 4, 5}});
    row.multipliers.push_back({"B", "law-" + std::to_string(i), "0", "1", static_cast<double>(i)});
  }
  const auto has_all = AllOf(HasSubstr("call-25"), HasSubstr("law-10"), HasSubstr("4, 5]"));
  EXPECT_THAT(to_terminal({.worst_cases = {row}}),
              AllOf(HasSubstr("call-39"), Not(HasSubstr("call-25")), HasSubstr("4, …]"), HasSubstr("law-39"),
                    Not(HasSubstr("law-10")), ContainsRegex("start +0.16667")));
  EXPECT_THAT(to_terminal({.worst_cases = {row}}, {.verbose = true}), has_all);
  EXPECT_THAT(to_html({.worst_cases = {row}}), has_all);
}

TEST(WorstCaseViews, ManyRowsGetALineEach) {
  EXPECT_THAT(
      to_terminal({.worst_cases = std::vector(4, samples::descent_worst_case())}),
      AllOf(ContainsRegex("function-gap +exact +0.16666667 +0.16666665 +0.5 +0.3333 +A.smooth=1; step 1"),
            Not(HasSubstr("The instance"))));
}

TEST(WorstCaseViews, ATuningNamesItsBestValueAndKeepsItsGaps) {
  Document document{.tunings = samples::full_document().tunings};
  Tuning& tuning = document.tunings.front();
  EXPECT_THAT(to_terminal(document), AllOf(HasSubstr("The best step is 1.5, with a worst case of 0.125.\n"),
                                           HasSubstr("No findings in 1 tuning.")));
  EXPECT_THAT(to_html(document), HasSubstr("%0Aworst%20case,1.5,0.125%0Aworst%20case,2,0.5%0A"));
  EXPECT_THAT(to_csv(document), HasSubstr(",step,2,0.5,4,1.5,0.125,"));
  tuning.best = 2;
  EXPECT_THAT(to_terminal(document), HasSubstr("a better one may lie beyond"));
  tuning.bounds = {no_figure, endless, endless};
  tuning.proved = std::vector(3, no_figure);
  tuning.best = no_figure;
  EXPECT_THAT(to_html(document), AllOf(HasSubstr("No step that was tried"), HasSubstr("△ marks ∞"),
                                       Not(HasSubstr("dashed line"))));
}

TEST(WorstCaseViews, ARateFigureHasTheExactWorstCaseWhereItIsKnown) {
  Document document{.rates = samples::full_document().rates};
  EXPECT_THAT(to_html(document), AllOf(HasSubstr("%0Aexact%20worst%20case,2,0.3%0A"), HasSubstr("diamonds")));
  document.rates.front().exact.clear();
  EXPECT_THAT(to_html(document), Not(HasSubstr("diamonds")));
}

TEST(WorstCaseStorage, TheFiguresAreWrittenEvenWhereThereAreNone) {
  const std::string json = to_json(with_outcome("unbounded", endless, no_figure));
  EXPECT_THAT(json, AllOf(HasSubstr(R"("bound": "inf")"), HasSubstr(R"("replayed": "nan")")));
  EXPECT_TRUE(std::isnan(parse_document(json, "").worst_cases.at(0).replayed));
  const Document zeros = with_outcome("upper-bound", 0, 0, 0, 0);
  EXPECT_TRUE(parse_document(to_json(zeros), "") == zeros);
}

TEST(WorstCaseStorage, ADocumentNeedsNoneButThoseThatItHasMustBeWhole) {
  EXPECT_TRUE(parse_document(R"({"format": 1})", "").worst_cases.empty());
  EXPECT_THAT(
      [] {
        parse_document(R"({"format": 1, "worst_cases": [{"method": "a", "iterations": 1, "measure": "b"}]})",
                       "");
      },
      samples::fails_with(R"(lacks "bound")"));
  EXPECT_THAT([] { parse_document(to_json({.tunings = {{.values = {1}}}}), ""); },
              samples::fails_with("have 1, 0 and 0 entries"));
  EXPECT_THAT([] { parse_document(to_json({.rates = {{.exact = {1}}}}), ""); },
              samples::fails_with("have 0 and 1 entries"));
}

}  // namespace
}  // namespace firmly
