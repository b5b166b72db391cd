#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions/root.hpp>

#include <numbers>

namespace firmly::detail {
namespace {

TEST(FindRoot, ReachesFullPrecisionOrReturnsTheNearerEnd) {
  EXPECT_DOUBLE_EQ(find_root([](double s) { return s * s - 2; }, 0, 1e8), std::numbers::sqrt2);
  EXPECT_EQ(find_root([](double s) { return s - 5; }, 0, 1), 1);
  EXPECT_EQ(find_root([](double s) { return s + 5; }, 0, 1), 0);
}

}  // namespace
}  // namespace firmly::detail
