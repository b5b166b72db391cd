#include <firmly/reports/html.hpp>
#include <firmly/reports/sample_document_test.hpp>

namespace firmly {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

std::size_t occurrences(const std::string& text, std::string_view part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST(Html, FindingsComeFirstWithTheirCounterexample) {
  const std::string html = to_html(samples::full_document());
  std::size_t at = 0;
  for (const char* part :
       {"id=\"findings\"", "my-huber violates prox-optimality", "x = [1.5]", "id=\"verdicts\"", "not proof",
        "id=\"rates\"", "id=\"comparison\"", "id=\"kernels\""}) {
    at = html.find(part, at);
    ASSERT_NE(at, std::string::npos) << part;
  }
}

TEST(Html, AnEmptyDocumentHasNoSections) { EXPECT_THAT(to_html({}), Not(HasSubstr("<section"))); }

TEST(Html, NeedsNoNetwork) {
  const std::string html = to_html(samples::full_document());
  EXPECT_EQ(occurrences(html, "://"), occurrences(html, R"(xmlns="http://www.w3.org/2000/svg")"));
  for (const char* part : {"src=", "url(", "@import"}) EXPECT_THAT(html, Not(HasSubstr(part)));
}

TEST(Html, EveryFigureSavesAsSvgAndCsv) {
  const std::string html = to_html(samples::full_document());
  // A rate, a sweep, a path, a tuning, a worst instance, two of a comparison, a kernel.
  EXPECT_EQ(occurrences(html, "<figure"), 8U);
  EXPECT_EQ(occurrences(html, ".svg\" data-svg"), 8U);
  EXPECT_EQ(occurrences(html, "data:text/csv"), 8U);
  EXPECT_THAT(html, HasSubstr("%0Aobserved,1,0.5%0A"));
}

TEST(Html, NamesStayText) {
  const std::string html = to_html(samples::document_named(samples::hostile_name));
  EXPECT_EQ(occurrences(html, "<script"), 1U);
  EXPECT_THAT(html, Not(HasSubstr("\"a\"")));
  EXPECT_THAT(html, HasSubstr("=&lt;script&gt;"));
  EXPECT_EQ(html.find_first_of("\x1b\xff"), std::string::npos);
}

TEST(Html, TheOverviewShowsTheWorstOfRepeatedChecks) {
  const std::string html = to_html({.checks = {samples::holding("a", "law"), samples::violated("a", "law")}});
  EXPECT_THAT(html, HasSubstr(R"(<td class="bad" title="law: 1 holds, 1 violated">)"));
}

TEST(Html, ManySubjectsAreSplitIntoBlocksAndNoneIsLost) {
  Document document;
  for (int i = 0; i < 100; ++i) document.checks.push_back(samples::holding(std::to_string(i), "law"));
  const std::string html = to_html(document);
  EXPECT_EQ(occurrences(html, "<table class=\"grid"), 3U);
  EXPECT_EQ(occurrences(html, "href=\"#subject-"), 100U);
}

TEST(Html, ARatioCaptionNamesASizeOnlyWhenItChanges) {
  EXPECT_THAT(
      to_html({.timings = {{"box", 10, 1, "slow", 4},
                           {"box", 2000, 1, "memcpy", 2},
                           {"box", 2000, 1, "loop", 3}}}),
      HasSubstr("At 10 entries a call takes 4 times as long as slow, and at 2,000 entries 2 times as long "
                "as memcpy, and 3 times as long as loop."));
}

TEST(Html, IterationZeroIsKeptOnEitherKindOfAxis) {
  Document document{
      .rates = {{.iterations = {0, 1, 2, 3}, .observed = {1, 1, 1, 1}, .bound = {12, 6, 4, 3}}}};
  EXPECT_THAT(to_html(document), HasSubstr(">iteration k + 1<"));
  document.rates.front().bound = {8, 4, 2, 1};
  EXPECT_THAT(to_html(document), HasSubstr(">iteration k<"));
}

}  // namespace
}  // namespace firmly
