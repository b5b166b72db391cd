#include <firmly/algorithms/method.hpp>
#include <firmly/properties/rates/observe.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::detail {
namespace {

TEST(ObservedRates, HoldAndCoverEveryMethod) {
  const std::vector<Rate> rates = observe_rates();
  for (const Rate& rate : rates) {
    EXPECT_EQ(rate.verdict, Verdict::holds) << rate.method << " on " << rate.problem;
    EXPECT_EQ(rate.iterations.back(), 300);
    EXPECT_LT(rate.observed.size(), 150);
    EXPECT_LE(rate.tightness, 1);
  }
  for (const Method& method : methods())
    EXPECT_THAT(rates, testing::Contains(testing::Field(&Rate::method, method.name)));
}

TEST(ObservedRates, ReachTheKnownShareOfTheKmBound) {
  const std::vector<Rate> rates = observe_rates({.methods = {"krasnoselskii-mann", "douglas-rachford"},
                                                 .problems = {"rotation", "two-lines"},
                                                 .iterations = 50});
  ASSERT_EQ(rates.size(), 2);
  for (const Rate& rate : rates) EXPECT_NEAR(rate.tightness, std::pow(49.0 / 50, 49), 1e-12) << rate.problem;
}

TEST(ObservedRates, ComeCloseToTheBoundOfFistaOnHuber) {
  EXPECT_GT(observe_rates({.methods = {"fista"}, .problems = {"huber"}}).at(0).tightness, 0.9);
}

TEST(ObservedRates, SayWhatWouldDo) {
  using testing::HasSubstr;
  using testing::ThrowsMessage;
  EXPECT_THAT([] { observe_rates({.problems = {"rotaton"}}); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("did you mean rotation?")));
  const RateOptions unfit{.methods = {"fista"}, .problems = {"rotation"}};
  EXPECT_THAT([&] { observe_rates(unfit); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("it does to lasso")));
}

}  // namespace
}  // namespace firmly::detail
