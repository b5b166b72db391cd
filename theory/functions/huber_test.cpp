#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/scalar_reference_test.hpp>

namespace firmly::detail {
namespace {

TEST(Huber, AgreesWithItsDefinitionAndThatOfItsConjugate) {
  for (const double delta : {0.01, 1.0, 37.0}) {
    const auto h = [=](const Precise& s) {
      return abs(s) <= delta ? s * s / (2 * delta) : abs(s) - delta / 2;
    };
    EXPECT_TRUE(is_sum_of(huber(delta), {h}));
    EXPECT_TRUE(
        conjugate_is_sum_of(huber(delta), {[=](const Precise& s) { return delta * s * s / 2; }, -1, 1}));
  }
}

TEST(Huber, IsAsSmoothAsItsParabolaAndNotStronglyConvex) {
  EXPECT_EQ(huber(4).claims().smooth, 0.25);
  EXPECT_FALSE(huber(4).claims().strongly_convex);
}

TEST(Huber, RefusesAWidthThatIsNotPositive) {
  EXPECT_REFUSED(huber(0), "huber: delta must be positive; got 0");
  EXPECT_REFUSED(huber(std::nan("")), "delta must be finite");
}

}  // namespace
}  // namespace firmly::detail
