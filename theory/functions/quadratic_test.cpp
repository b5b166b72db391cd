#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

TEST(Quadratic, HasTheProxAndConjugateOfASmallExample) {
  const Function f = quadratic(Matrix{{2, 1}, {1, 2}}, Vector{{1, 0}});
  EXPECT_TRUE(answers(f, Oracle::value, Vector{{1, 2}}, 0, Vector{{8}}));
  EXPECT_TRUE(answers(f, Oracle::prox, Vector{{11, 12}}, 2, Vector{{1, 2}}));
  EXPECT_TRUE(answers(f, Oracle::conjugate_value, Vector{{5, 5}}, 0, Vector{{7}}));
  EXPECT_NEAR(f.claims().strongly_convex.value_or(0), 1, 1e-13);
}

TEST(Quadratic, DoesNotCancelFarAlongItsNullSpace) {
  const Function f = quadratic(Matrix{{1, -1}, {-1, 1}});
  EXPECT_NEAR(f.value(Vector{{1e8 + 1, 1e8}}), 0.5, 1e-6);
  EXPECT_TRUE(std::isinf(f.conjugate_value(Vector{{1, 1}})));
}

TEST(Quadratic, RefusesAMatrixThatIsNotSymmetricAndSemidefinite) {
  EXPECT_REFUSED((quadratic(Matrix{{1, 2}, {0, 1}})), "must be symmetric");
  EXPECT_REFUSED((quadratic(Matrix{{1, 0}, {0, -1}})), "it has the eigenvalue -1");
  EXPECT_REFUSED(quadratic(Matrix::Ones(2, 3)), "must be square; got 2×3");
}

}  // namespace
}  // namespace firmly::detail
