#include <firmly/reports/html.hpp>
#include <firmly/reports/rate_tables.hpp>
#include <firmly/reports/sample_document_test.hpp>
#include <firmly/reports/terminal.hpp>

namespace firmly::detail {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

/// Forty runs of one method under one law, of which p17 is the tightest.
Document many_runs() {
  Document document{.rates = std::vector(40, samples::full_document().rates.front())};
  for (std::size_t i = 0; i < document.rates.size(); ++i) {
    document.rates[i].problem = "p" + std::to_string(i);
    document.rates[i].tightness = i == 17 ? 0.05 : 0.01;
  }
  return document;
}

TEST(RateTables, ManyRunsAreSummedUpByTheTightest) {
  const std::string text = to_terminal(many_runs());
  EXPECT_THAT(text, HasSubstr("40 hold       0.05  p17"));
  EXPECT_THAT(text, HasSubstr("for 1, none reaches a tenth"));
  EXPECT_THAT(text, Not(HasSubstr("p18")));
  EXPECT_THAT(to_terminal(many_runs(), {.verbose = true}), HasSubstr("p18"));
}

TEST(RateTables, AViolationComesBeforeATighterRun) {
  Document document = many_runs();
  document.rates[30].verdict = Verdict::violated;
  EXPECT_THAT(to_terminal(document), HasSubstr("1 of 40 violated       0.01  p30"));
  EXPECT_THAT(to_html(document), HasSubstr("Figure 1. fista on p30."));
}

TEST(RateTables, AnIntervalIsRoundedOutward) {
  EXPECT_EQ(estimate_text({.kind = "power", .value = 6.22, .low = 4.15, .high = 8.21}), "6.2 [4.1, 8.3]");
  EXPECT_EQ(estimate_text({.kind = "power", .value = 2.013, .low = 1.969, .high = 2.051}),
            "2.01 [1.96, 2.06]");
  EXPECT_EQ(estimate_text({.kind = "linear", .value = 0.99912345, .low = 0.99912345, .high = 0.99912345}),
            "0.999123");
}

TEST(RateTables, TheTurnToALinearRateIsToldAndMarked) {
  Document document = samples::full_document();
  document.rates.front().decay = {
      .kind = "linear", .from = 2, .to = 3, .value = 0.5, .level = 0.1, .turns = true};
  EXPECT_THAT(to_terminal(document), HasSubstr("factor 0.500 from k = 2"));
  EXPECT_THAT(to_html(document), HasSubstr(">linear from k\u00a0=\u00a02<"));
}

}  // namespace
}  // namespace firmly::detail
