#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/scalar_reference_test.hpp>

namespace firmly::detail {
namespace {

TEST(Exponential, AgreesWithItsDefinitionFarBeyondOverflow) {
  EXPECT_TRUE(is_sum_of(exponential(), {[](const Precise& s) { return exp(s); }}));
  EXPECT_FALSE(exponential().claims().smooth);
}

TEST(Exponential, ItsConjugateIsTheEntropy) {
  const auto entropy = [](const Precise& s) { return s == 0 ? s : s * log(s) - s; };
  EXPECT_TRUE(conjugate_is_sum_of(exponential(), {.value = entropy, .lower = 0}));
}

}  // namespace
}  // namespace firmly::detail
