#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/scalar_reference_test.hpp>

namespace firmly::detail {
namespace {

TEST(L1Norm, AgreesWithItsDefinitionAndItsConjugateWithAnInterval) {
  for (const double weight : {0.0, 1.0, 3.7}) {
    EXPECT_TRUE(is_sum_of(l1_norm(weight), {[=](const Precise& s) { return weight * abs(s); }}));
    EXPECT_TRUE(
        conjugate_is_sum_of(l1_norm(weight), {[](const Precise&) { return Precise(0); }, -weight, weight}));
  }
}

TEST(L1Norm, WeighsEachCoordinateByItself) {
  const Function f = l1_norm(Vector{{0, 1, 2}});
  const Vector x{{5, -1, -7}};
  EXPECT_EQ(f.value(x), 15);
  EXPECT_THAT(answer(f, Oracle::prox, x, 2), testing::ElementsAre(5, 0, -3));
  EXPECT_THAT(answer(f, Oracle::subgradient, x), testing::ElementsAre(0, -1, -2));
  EXPECT_THAT(answer(f, Oracle::conjugate_prox, x), testing::ElementsAre(0, -1, -2));
}

TEST(L1Norm, RefusesANegativeOrMissingWeight) {
  EXPECT_REFUSED(l1_norm(Vector{{1, -2}}), "l1-norm: weight must not be negative; got -2");
  EXPECT_REFUSED(l1_norm(Vector()), "must not be empty");
}

}  // namespace
}  // namespace firmly::detail
