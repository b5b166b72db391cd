#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/scalar_reference_test.hpp>

namespace firmly::detail {
namespace {

TEST(Hinge, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(hinge(), {.value = [](const Precise& s) -> Precise { return s < 1 ? 1 - s : 0; }}));
  EXPECT_TRUE(conjugate_is_sum_of(
      hinge(), {.value = [](const Precise& s) -> Precise { return s; }, .lower = -1, .upper = 0}));
}

TEST(SquaredHinge, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(squared_hinge(-1.0), {.value = [](const Precise& s) -> Precise {
                          return s > -1 ? (1 + s) * (1 + s) : 0;
                        }}));
  EXPECT_TRUE(conjugate_is_sum_of(
      squared_hinge(-1.0), {.value = [](const Precise& s) -> Precise { return s * s / 4 - s; }, .lower = 0}));
}

TEST(Logistic, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(logistic(), {.value = [](const Precise& s) -> Precise { return log(1 + exp(-s)); }}));
  EXPECT_TRUE(conjugate_is_sum_of(logistic(), {.value = [](const Precise& s) -> Precise {
                                                 return s == 0 || s == -1
                                                            ? 0
                                                            : (1 + s) * log(1 + s) - s * log(-s);
                                               },
                                               .lower = -1,
                                               .upper = 0}));
}

TEST(MarginLosses, GiveEachCoordinateItsOwnLabel) {
  const Function f = hinge(Vector{{1, -1}});
  EXPECT_EQ(f.value(Vector{{3, 3}}), 4);
  EXPECT_THAT(answer(f, Oracle::prox, Vector{{0, 0}}, 0.5), testing::ElementsAre(0.5, -0.5));
}

TEST(MarginLosses, RefuseAParameterWithTheRuleThatItBreaks) {
  EXPECT_REFUSED((logistic(Vector{{1, 0}})), "logistic: label must be 1 or -1; got 0");
}

}  // namespace
}  // namespace firmly::detail
