// Inputs on which rounding alone can push an answer out of its own domain.

#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

TEST(Rounding, TheSimplexAcceptsItsProjectionWhenManyEntriesTieWithTheThreshold) {
  const Set set = simplex(0.2775447236557524);
  for (Index ties = 1; ties < 60; ++ties) {
    Vector x = Vector::Constant(ties + 1, -7.368828387915488);
    x[0] = -7.091283664259736;
    EXPECT_TRUE(set.contains(answer(set, Oracle::project, x))) << ties;
  }
}

TEST(Rounding, ACountOfNonzerosIsZeroOnTheKernelOfItsFrame) {
  const Function f = tight_frame(l0_penalty(), Matrix{{0.28, 0.96 * 0.6, 0.96 * 0.8}});
  for (Index i = 0; i < 3; ++i) EXPECT_EQ(f.value(answer(f, Oracle::prox, Vector::Unit(3, i))), 0);
}

TEST(Rounding, TheSupportOfAnUnboundedSetIsFiniteAtItsOwnProx) {
  const Function f(
      from_catalogue("support(product(translated-set(monotone-cone, offset=1), linf-ball, sizes=[1, 1]))"));
  EXPECT_NEAR(f.value(answer(f, Oracle::prox, Vector{{0.2, 2}})), 1, 1e-12);
}

}  // namespace
}  // namespace firmly::detail
