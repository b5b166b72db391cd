#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

TEST(MisfitConjugate, IsFiniteOnlyOnTheRangeOfTheTranspose) {
  // f = ½(s − 1)² + ½(s − 3)² for s = x₁ + x₂, so f*(v, v) = v²/4 + 2v − 1.
  const Function f = least_squares(Matrix{{1, 1}, {1, 1}}, Vector{{1, 3}});
  EXPECT_TRUE(answers(f, Oracle::conjugate_value, Vector{{2, 2}}, 0, Vector{{4}}));
  EXPECT_TRUE(std::isinf(f.conjugate_value(Vector{{2, 2.001}})));
  EXPECT_TRUE(answers(f, Oracle::conjugate_prox, Vector{{9, 1}}, 2, Vector{{2, 2}}));
}

}  // namespace
}  // namespace firmly::detail
