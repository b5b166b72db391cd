#include <firmly/properties/rates/fit.hpp>

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <random>

namespace firmly::detail {
namespace {

/// The fit to 300 values of a formula; its kind is "none" where there is no fit.
Decay decay_of(const std::function<double(double k)>& formula, int count = 300) {
  Rate rate;
  for (int k = 1; k <= count; ++k) {
    rate.iterations.push_back(k);
    rate.observed.push_back(formula(k));
  }
  return fit_decay(rate).value_or(Decay{.kind = "none"});
}

bool interval_holds(const Decay& decay, double truth) {
  return decay.low.value_or(truth + 1) <= truth && truth <= decay.high.value_or(truth - 1);
}

TEST(FittedDecay, RecoversALinearFactor) {
  for (const double factor : {0.001, 0.5, 0.9, 0.999}) {
    const Decay decay = decay_of([&](double k) { return 7 * std::pow(factor, k); }, 90);
    EXPECT_EQ(decay.kind, "linear");
    EXPECT_NEAR(decay.value.value_or(0), factor, 1e-12);
    EXPECT_NEAR(decay.level.value_or(0), 7 * factor, 1e-9);
    EXPECT_FALSE(decay.turns);
  }
}

TEST(FittedDecay, RecoversAnOrder) {
  for (const double order : {0.5, 1.0, 2.0, 6.0}) {
    const Decay decay = decay_of([&](double k) { return 7 * std::pow(k, -order); });
    EXPECT_EQ(decay.kind, "power");
    EXPECT_NEAR(decay.value.value_or(0), order, 1e-12);
  }
}

TEST(FittedDecay, FindsWhereARunTurnsLinear) {
  const Decay decay = decay_of([](double k) { return k < 100 ? 1 / k : std::pow(0.9, k - 100) / 100; });
  EXPECT_TRUE(decay.turns);
  EXPECT_NEAR(decay.from, 100, 3);
  EXPECT_TRUE(interval_holds(decay, 0.9));
}

TEST(FittedDecay, LeavesOutTheRoundingFloor) {
  for (const double floor : {1e-12, 1e-16, 1e-32}) {
    const Decay decay = decay_of([&](double k) { return std::pow(0.7, k) + floor * std::sin(k * k); });
    EXPECT_NEAR(decay.value.value_or(0), 0.7, 1e-4) << floor;
    EXPECT_GT(std::pow(0.7, decay.to), floor);
  }
}

TEST(FittedDecay, SeesThroughRipples) {
  const auto ripple = [](double k) { return std::pow(std::cos(k / 3), 2); };
  const Decay linear = decay_of([&](double k) { return std::pow(0.95, k) * ripple(k); });
  EXPECT_EQ(linear.kind, "linear");
  EXPECT_TRUE(interval_holds(linear, 0.95));
  const Decay slow = decay_of([](double k) { return std::pow(std::sin(k / 16) / k, 2); });
  EXPECT_EQ(slow.kind, "power");
  EXPECT_NEAR(slow.value.value_or(0), 2, 0.1);
  // Eleven decades down, ripples are still not rounding.
  EXPECT_EQ(decay_of([&](double k) { return std::pow(0.915, k) * ripple(k); }, 290).to, 290);
}

TEST(FittedDecay, GivesNoNumberToARunThatEndsOrStalls) {
  for (const double rest : {0.0, 1e-31}) {
    const Decay ended = decay_of([&](double k) { return k < 12 ? 1 / k : rest; });
    EXPECT_EQ(ended, (Decay{.kind = "finite", .from = 12, .to = 300}));
  }
  EXPECT_EQ(decay_of([](double) { return 0; }).kind, "finite");
  EXPECT_EQ(decay_of([](double) { return 3; }), (Decay{.kind = "flat", .from = 150, .to = 300}));
  EXPECT_EQ(decay_of([](double k) { return 1 + std::pow(0.5, k); }).kind, "flat");
  EXPECT_EQ(decay_of([](double k) { return k; }).kind, "flat");
}

TEST(FittedDecay, DeclinesWhatNeitherModelDescribes) {
  EXPECT_EQ(decay_of([](double k) { return 1 - k / 600; }).kind, "none");
  EXPECT_EQ(decay_of([](double k) { return 1 / k; }, 3).kind, "none");
  EXPECT_EQ(decay_of([](double k) { return 1 - std::pow(k / 310, 2); }).kind, "none");
  EXPECT_EQ(decay_of([](double k) { return k < 200 ? 1 : 0.01; }).value, std::nullopt);
  EXPECT_EQ(decay_of([](double k) { return k < 9 ? 1 : std::nan(""); }).kind, "none");
}

TEST(FittedDecay, HasAnIntervalThatCoversUnderStronglyCorrelatedNoise) {
  std::mt19937_64 random(1);
  std::normal_distribution<double> normal;
  for (const double correlation : {0.9, 1.0}) {
    int covered = 0;
    for (int run = 0; run < 200; ++run) {
      double noise = 0;
      const Decay decay = decay_of([&](double k) {
        noise = correlation * noise + 0.02 * normal(random);
        return std::pow(0.95, k) * std::exp(noise);
      });
      covered += interval_holds(decay, 0.95) ? 1 : 0;
    }
    EXPECT_GE(covered, 182) << correlation;  // 2.5 standard deviations below 95%.
  }
}

}  // namespace
}  // namespace firmly::detail
