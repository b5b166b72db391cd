#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>

namespace firmly::detail {
namespace {

TEST(L2Norm, ShortensAVectorAndKeepsItsDirectionAtEveryScale) {
  for (const double scale : {1e-8, 1.0, 1e8}) {
    const Function f = l2_norm(2 * scale);
    const Vector x = scale * Vector{{6, -8}};
    EXPECT_DOUBLE_EQ(f.value(x), 20 * scale * scale);
    EXPECT_TRUE(answers(f, Oracle::prox, x, 2.5, x / 2));
    EXPECT_TRUE(answers(f, Oracle::prox, x, 6, Vector::Zero(2)));
    EXPECT_TRUE(answers(f, Oracle::subgradient, x, 0, x / 5));
    EXPECT_TRUE(answers(f, Oracle::conjugate_prox, x, 7, x / 5));
    EXPECT_TRUE(answers(f, Oracle::conjugate_prox, x / 9, 7, x / 9));
    EXPECT_EQ(f.conjugate_value(x / 5), 0);
    EXPECT_EQ(f.conjugate_value(x / 4.999), std::numeric_limits<double>::infinity());
  }
}

TEST(L2Norm, DoesNotDivideByZeroAtTheOrigin) {
  for (const Oracle oracle : {Oracle::prox, Oracle::subgradient, Oracle::conjugate_prox}) {
    for (const double weight : {0.0, 1.0}) {
      EXPECT_THAT(answer(l2_norm(weight), oracle, Vector::Zero(2)), testing::ElementsAre(0, 0));
    }
  }
}

TEST(L2Norm, HasAValueWhereItsSquareOverflowsOrUnderflows) {
  EXPECT_DOUBLE_EQ(l2_norm().value(Vector{{3e200, 4e200}}), 5e200);
  EXPECT_DOUBLE_EQ(l2_norm().value(Vector{{3e-200, 4e-200}}), 5e-200);
}

TEST(L2Norm, RefusesANegativeWeight) { EXPECT_REFUSED(l2_norm(-1), "weight must not be negative"); }

}  // namespace
}  // namespace firmly::detail
