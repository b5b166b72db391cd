#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/scalar_reference_test.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

TEST(Linear, ShiftsByItsSlopeAndHasOnePointForTheDomainOfItsConjugate) {
  const Function f = linear_function(Vector{{2, -1}});
  EXPECT_EQ(f.value(Vector{{3, 4}}), 2);
  EXPECT_THAT(answer(f, Oracle::prox, Vector{{3, 4}}, 2), testing::ElementsAre(-1, 6));
  EXPECT_EQ(f.conjugate_value(Vector{{2, -1}}), 0);
  EXPECT_TRUE(std::isinf(f.conjugate_value(Vector{{2, -1.001}})));
  EXPECT_THAT(answer(zero_function(), Oracle::prox, Vector{{3, 4}}, 2), testing::ElementsAre(3, 4));
}

TEST(ElasticNet, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(elastic_net(0.5, 4),
                        {.value = [](const Precise& s) -> Precise { return abs(s) / 2 + 2 * s * s; }}));
  EXPECT_TRUE(conjugate_is_sum_of(elastic_net(0.5, 4), {.value = [](const Precise& s) -> Precise {
                                    return abs(s) < 0.5 ? 0 : (abs(s) - 0.5) * (abs(s) - 0.5) / 8;
                                  }}));
}

TEST(Pinball, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(pinball(0.25),
                        {.value = [](const Precise& s) -> Precise { return s > 0 ? s / 4 : -3 * s / 4; }}));
  EXPECT_TRUE(conjugate_is_sum_of(
      pinball(0.25),
      {.value = [](const Precise& s) -> Precise { return 0 * s; }, .lower = -0.75, .upper = 0.25}));
}

TEST(NegativeEntropy, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(
      is_sum_of(negative_entropy(),
                {.value = [](const Precise& s) -> Precise { return s == 0 ? s : s * log(s); }, .lower = 0}));
  EXPECT_TRUE(conjugate_is_sum_of(negative_entropy(),
                                  {.value = [](const Precise& s) -> Precise { return exp(s - 1); }}));
}

TEST(RelativeEntropy, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(relative_entropy(0.5), {.value = [](const Precise& s) -> Precise {
                                                  return (s == 0 ? s : s * log(2 * s)) - s + 0.5;
                                                },
                                                .lower = 0}));
  EXPECT_TRUE(conjugate_is_sum_of(relative_entropy(0.5),
                                  {.value = [](const Precise& s) -> Precise { return (exp(s) - 1) / 2; }}));
}

TEST(Poisson, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(
      is_sum_of(poisson(3.0),
                {.value = [](const Precise& s) -> Precise { return s - 3 - 3 * log(s / 3); }, .lower = 0}));
  EXPECT_TRUE(conjugate_is_sum_of(
      poisson(3.0), {.value = [](const Precise& s) -> Precise { return -3 * log(1 - s); }, .upper = 1}));
}

TEST(PoissonWithoutCounts, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(poisson(0.0), {.value = [](const Precise& s) -> Precise { return s; }, .lower = 0}));
  EXPECT_TRUE(conjugate_is_sum_of(poisson(0.0),
                                  {.value = [](const Precise& s) -> Precise { return 0 * s; }, .upper = 1}));
}

TEST(NegativeLog, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(negative_log(2.0),
                        {.value = [](const Precise& s) -> Precise { return -2 * log(s); }, .lower = 0}));
  EXPECT_TRUE(conjugate_is_sum_of(
      negative_log(2.0),
      {.value = [](const Precise& s) -> Precise { return -2 - 2 * log(-s / 2); }, .upper = 0}));
}

TEST(NegativeLog1p, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(negative_log1p(2.0),
                        {.value = [](const Precise& s) -> Precise { return -log(1 + 2 * s); }, .lower = 0}));
  EXPECT_TRUE(conjugate_is_sum_of(negative_log1p(2.0), {.value = [](const Precise& s) -> Precise {
                                                          return s < -2 ? 0 : -s / 2 - 1 - log(-s / 2);
                                                        },
                                                        .upper = 0}));
}

TEST(NegativeSqrt, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(is_sum_of(negative_sqrt(),
                        {.value = [](const Precise& s) -> Precise { return -sqrt(s); }, .lower = 0}));
  EXPECT_TRUE(conjugate_is_sum_of(
      negative_sqrt(), {.value = [](const Precise& s) -> Precise { return 1 / (4 * abs(s)); }, .upper = 0}));
}

TEST(Reciprocal, AgreesWithItsDefinitionAndItsConjugate) {
  EXPECT_TRUE(
      is_sum_of(reciprocal(), {.value = [](const Precise& s) -> Precise { return 1 / s; }, .lower = 0}));
  EXPECT_TRUE(conjugate_is_sum_of(
      reciprocal(), {.value = [](const Precise& s) -> Precise { return -2 * sqrt(-s); }, .upper = 0}));
}

TEST(SeparableFunctions, RefuseAParameterWithTheRuleThatItBreaks) {
  EXPECT_REFUSED(elastic_net(-1.0), "l1 must not be negative");
  EXPECT_REFUSED(elastic_net(1.0, 0), "l2 must be positive");
  EXPECT_REFUSED(pinball(1.5), "quantile must be from 0 to 1; got 1.5");
  EXPECT_REFUSED(relative_entropy(0.0), "reference must be positive");
  EXPECT_REFUSED(poisson(-1.0), "count must not be negative");
  EXPECT_REFUSED(negative_log(0.0), "weight must be positive");
  EXPECT_REFUSED(negative_log1p(0.0), "gain must be positive");
  EXPECT_REFUSED(linear_function(std::nan("")), "slope must be finite");
}

}  // namespace
}  // namespace firmly::detail
