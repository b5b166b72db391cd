#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

TEST(NegativeLogDet, ItsProxUndoesAStepAlongTheInverseAndDropsTheSkewPart) {
  const Vector p{{2, 1, 1, 2}};
  EXPECT_NEAR(negative_log_det(2).value(p), -std::log(3), 1e-14);
  EXPECT_TRUE(answers(negative_log_det(2), Oracle::prox, Vector{{0, 7, -3, 0}}, 3, p));
}

TEST(NegativeLogDet, IsFiniteAtItsProxHoweverIllConditionedButNotOffItsDomain) {
  const Function f = negative_log_det(2);
  EXPECT_TRUE(std::isfinite(f.value(answer(f, Oracle::prox, Vector{{0, 1e8, 1e8, 0}}, 1e-4))));
  EXPECT_TRUE(std::isinf(f.value(Vector{{1, 2, 2, 1}})));
  EXPECT_TRUE(std::isinf(f.value(Vector{{2, 1, 0, 2}})));
  EXPECT_REFUSED(negative_log_det(0), "order must be at least 1");
}

}  // namespace
}  // namespace firmly::detail
