#include <gtest/gtest.h>

#include <firmly/reports/numbers.hpp>
#include <numeric>
#include <vector>

namespace firmly::detail {
namespace {

TEST(Numbers, AnUpperBoundIsRoundedUp) {
  EXPECT_EQ(upper_bound_text(0.0511), "0.052");
  EXPECT_EQ(upper_bound_text(0.07), "0.07");
  EXPECT_EQ(upper_bound_text(99.1), "100");
  EXPECT_EQ(upper_bound_text(9.91e-8), "1e-07");
}

TEST(Numbers, ADurationTakesTheUnitThatSuitsIt) {
  EXPECT_EQ(duration_text(1234.5678), "1235 s");
  EXPECT_EQ(duration_text(0.9999), "1 s");
  EXPECT_EQ(duration_text(1.234e-5), "12.3 µs");
  EXPECT_EQ(duration_text(2.5e-10), "0.25 ns");
}

TEST(Numbers, CountsAreGroupedInThrees) {
  EXPECT_EQ(count_text(1234567), "1,234,567");
  EXPECT_EQ(count_text(-123), "-123");
}

TEST(Numbers, ALongVectorIsToldByWhatSetsItApart) {
  std::vector<double> x(33);
  EXPECT_EQ(vector_text(x), "[length 33: all 0]");
  x.back() = -1.5;
  EXPECT_EQ(vector_text(x), "[length 33: entry 33 is -1.5, the rest 0]");
  std::iota(x.begin(), x.end(), 1.0);
  EXPECT_EQ(vector_text(x), "[length 33: 1, 2, 3, 4, …, 32, 33]");
  EXPECT_NE(vector_text(x, true).find("16, 17"), std::string::npos);
}

}  // namespace
}  // namespace firmly::detail
