#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>

namespace firmly::detail {
namespace {

TEST(Maximum, ItsProxLowersTheGreatestEntriesToOneLevel) {
  EXPECT_THAT(answer(maximum(), Oracle::prox, Vector{{5, 4, -9}}, 3), testing::ElementsAre(3, 3, -9));
  EXPECT_THAT(answer(maximum(), Oracle::prox, Vector{{0, 0}}, 4), testing::ElementsAre(-2, -2));
}

}  // namespace
}  // namespace firmly::detail
