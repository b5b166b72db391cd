#include <firmly/properties/verify_test.hpp>
#include <firmly/theory/catalogue.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::vector<std::string> against(const Subject& subject, std::string_view reference) {
  return violated_laws(verify(subject, {.against = from_catalogue(reference)}));
}

TEST(Reference, ExposesAMistakeThatIsConsistentWithItself) {
  const auto doubled = make_function({.value = [](ConstVectorRef x) { return 2 * l1(x); },
                                      .prox = [](ConstVectorRef x, double t) { return soft(x, 2 * t); }});
  EXPECT_THAT(against(doubled, "l1-norm"), ElementsAre("matches-reference"));
  EXPECT_THAT(against(doubled, "l1-norm(weight=2)"), IsEmpty());
}

TEST(Reference, JudgesALoneProxOfAnotherKind) {
  const auto clip =
      make_function({.prox = [](ConstVectorRef x, double) -> Vector { return x.cwiseMax(0).cwiseMin(1); }});
  EXPECT_THAT(against(clip, "box(lower=0)"), IsEmpty());
  EXPECT_THAT(against(clip, "box(lower=0, upper=1.00001)"), ElementsAre("matches-reference"));
}

TEST(Reference, AcceptsAnySubgradientAndNoOtherVector) {
  const auto at_zero = [](double chosen) {
    return make_function({.subgradient = [chosen](ConstVectorRef x) -> Vector {
      return (x.array() == 0).select(chosen, x.array().sign());
    }});
  };
  EXPECT_THAT(against(at_zero(-1), "l1-norm"), IsEmpty());
  EXPECT_THAT(against(at_zero(-1.01), "l1-norm"), ::testing::Contains("matches-reference"));
}

TEST(Reference, TellsAWrongDomainFromAnotherTolerance) {
  const auto ball = [](double radius) {
    return make_set({.contains = [radius](ConstVectorRef x) { return x.norm() <= radius; }});
  };
  EXPECT_THAT(against(ball(1 + 1e-9), "l2-ball"), IsEmpty());
  EXPECT_THAT(against(ball(1), "l2-ball"), IsEmpty());
  EXPECT_THAT(against(ball(1.01), "l2-ball"), ElementsAre("matches-reference"));
  EXPECT_THAT(against(ball(0.9999), "l2-ball"), ElementsAre("matches-reference"));
}

TEST(Reference, AcceptsEitherAnswerAtATie) {
  const auto keeps_ties = make_function({.prox = [](ConstVectorRef x, double t) -> Vector {
                                           return (x.array().square() >= 2 * t).select(x, 0);
                                         },
                                         .claims = {.convex = false}});
  const auto drops_ties = make_function(
      {.value = [](ConstVectorRef x) { return static_cast<double>((x.array() != 0).count()); },
       .prox = [](ConstVectorRef x, double t) -> Vector { return (x.array().square() > 2 * t).select(x, 0); },
       .claims = {.convex = false}});
  EXPECT_THAT(violated_laws(verify(keeps_ties, {.against = drops_ties})), IsEmpty());
}

TEST(Reference, OneThatCannotBeComparedIsRefused) {
  using Refusal = std::invalid_argument;
  EXPECT_THAT([] { against(l1_with_threshold(1, 3), "l1-norm(weight=[1, 2])"); },
              ::testing::ThrowsMessage<Refusal>(HasSubstr("dimension 3")));
  EXPECT_THAT([] { against(make_function({.value = l1}), "skew(matrix=[[0]])"); },
              ::testing::ThrowsMessage<Refusal>(HasSubstr("no oracle to compare")));
}

}  // namespace
}  // namespace firmly::testing
