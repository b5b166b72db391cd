#include <gmock/gmock.h>

#include <firmly/reports/html.hpp>
#include <firmly/reports/standings.hpp>

namespace firmly::detail {
namespace {

Solution entry(std::string problem, std::string method, std::string status, double seconds) {
  return {.problem = std::move(problem),
          .method = std::move(method),
          .status = std::move(status),
          .compared = true,
          .seconds = seconds,
          .tolerance = 1e-6,
          .time_limit = 0.99};
}

Document two_problems() {
  return {.solutions = {entry("p", "sprinter", "optimal", 0.03), entry("p", "steady", "optimal", 0.15),
                        entry("p", "narrow", "not-applicable", 0), entry("q", "sprinter", "diverged", 0.001),
                        entry("q", "steady", "infeasible", 0.24), entry("q", "narrow", "optimal", 0.48),
                        entry("notes.txt", "", "unreadable", 0)}};
}

TEST(Standings, RankBySolvedAndChargeAFailureAtTheLimit) {
  const Document document = two_problems();
  const League league = leagues_of(document).at(0);
  ASSERT_EQ(league.standings.size(), 3U);
  EXPECT_EQ(league.problems.size(), 2U);
  EXPECT_EQ(league.standings[0].method, "steady");
  EXPECT_NEAR(league.standings[0].mean_seconds, 0.19, 1e-12);       // √(0.16·0.25) − 0.01.
  EXPECT_NEAR(league.standings[0].best_mean_seconds, 0.09, 1e-12);  // √(0.04·0.25) − 0.01.
  EXPECT_THAT(league.standings[0].ratios, ::testing::ElementsAre(1, ::testing::DoubleEq(5)));
  EXPECT_EQ(league.standings[1].method, "sprinter");
  EXPECT_NEAR(league.standings[1].mean_seconds, 0.19, 1e-12);  // √(0.04·1) − 0.01.
  EXPECT_EQ(league.standings[2].entered, 1);
  EXPECT_NEAR(league.standings[2].mean_seconds, 0.48, 1e-12);
}

TEST(Standings, KeepTolerancesApartAndCountARerunOnce) {
  Document document = two_problems();
  merge(document, two_problems());
  document.solutions.push_back(entry("p", "steady", "optimal", 0.001));
  document.solutions.back().tolerance = 1e-3;
  const auto leagues = leagues_of(document);
  ASSERT_EQ(leagues.size(), 2U);
  EXPECT_EQ(leagues[0].standings[0].entered, 2);
  EXPECT_EQ(leagues[0].standings[0].wins, 1);
}

TEST(Standings, AreDrawnAsAProfile) {
  EXPECT_THAT(to_html(two_problems()), ::testing::HasSubstr("Performance profile"));
}

}  // namespace
}  // namespace firmly::detail
