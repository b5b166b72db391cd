#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/scalar_reference_test.hpp>

namespace firmly::detail {
namespace {

TEST(SquaredL2Norm, AgreesWithItsDefinitionAndThatOfItsConjugate) {
  for (const double weight : {0.01, 37.0}) {
    const Function f = squared_l2_norm(weight);
    EXPECT_TRUE(is_sum_of(f, {[=](const Precise& s) { return weight * s * s / 2; }}));
    EXPECT_TRUE(conjugate_is_sum_of(f, {[=](const Precise& s) { return s * s / (2 * weight); }}));
    EXPECT_EQ(f.claims().smooth, weight);
    EXPECT_EQ(f.claims().strongly_convex, weight);
  }
}

TEST(SquaredL2Norm, RefusesAZeroWeight) { EXPECT_REFUSED(squared_l2_norm(0), "weight must be positive"); }

}  // namespace
}  // namespace firmly::detail
