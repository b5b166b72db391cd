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
    // A run ends early only where its bound is lost in rounding.
    EXPECT_TRUE(rate.iterations.back() == 300 || rate.bound.back() < 1e-12 * rate.bound.front());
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

TEST(ObservedRates, FitTheKnownFactorOfARotation) {
  const Rate rate = observe_rates({.methods = {"krasnoselskii-mann"}, .problems = {"rotation"}}).at(0);
  EXPECT_NEAR(rate.decay.value_or(Decay{}).value.value_or(0), 1 - 1.0 / 300, 1e-12);
}

TEST(ObservedRates, GiveASettingToTheMethodsThatHaveIt) {
  const auto rates = observe_rates({.methods = {"douglas-rachford", "fista"},
                                    .problems = {"huber"},
                                    .iterations = 5,
                                    .settings = {{"relaxation", 1.5}}});
  for (const Rate& rate : rates) {
    EXPECT_EQ(std::ranges::count(rate.settings, Quantity{"relaxation", 1.5}), rate.method == "fista" ? 0 : 1);
  }
}

TEST(ObservedRates, RefuseASettingOutsideTheGuaranteeOrOfNoMethod) {
  const auto refuses = [](const std::string& method, const std::string& message) {
    const RateOptions options{.methods = {method}, .problems = {"huber"}, .settings = {{"relaxation", 2.5}}};
    EXPECT_THAT([&] { observe_rates(options); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(message)));
  };
  refuses("douglas-rachford", "on huber, douglas-rachford needs a relaxation in (0, 2)");
  refuses("fista", "no chosen method has a relaxation; what can be set is step");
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
