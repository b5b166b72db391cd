#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/targets_test.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <random>
#include <vector>

namespace firmly::detail::kernels {
namespace {

using Limits = std::numeric_limits<double>;
using Kernel = std::function<void(std::span<const double> x, std::span<double> out)>;
using Reference = std::function<double(double x, std::size_t i)>;

// The widest vector has 8 lanes, and stores are aligned from 8 vectors on.
constexpr std::size_t longest = 11 * widest;

/// At every length and alignment, apart and in place; and nothing outside the output may change.
testing::AssertionResult agrees_to_the_bit(const Kernel& kernel, const Reference& reference) {
  std::mt19937_64 random(1);
  for (std::size_t n = 0; n <= longest; ++n) {
    for (std::size_t variant = 0; variant < 2 * widest; ++variant) {
      const std::size_t offset = 1 + variant % widest;
      const bool in_place = variant >= widest;
      const std::vector<double> apart = awkward_numbers(random, n);
      std::vector<double> buffer = awkward_numbers(random, n + 3 * widest);
      const std::span<double> out = std::span(buffer).subspan(offset, n);
      const std::span<const double> x = in_place ? std::span<const double>(out) : apart;
      std::vector<double> expected = buffer;
      for (std::size_t i = 0; i < n; ++i) expected[offset + i] = reference(x[i], i);
      kernel(x, out);
      if (!std::ranges::equal(buffer, expected, same_bits)) {
        return testing::AssertionFailure()
               << "length " << n << ", offset " << offset << ", in place " << in_place;
      }
    }
  }
  return testing::AssertionSuccess();
}

double plain_soft_threshold(double x, double level) {
  if (std::abs(x) <= level) return 0;
  return x > 0 ? x - level : x + level;
}

class ElementwiseKernel : public OnATarget {};

TEST_P(ElementwiseKernel, RunsOnTheChosenTarget) { EXPECT_EQ(simd_target(), hwy::TargetName(GetParam())); }

TEST_P(ElementwiseKernel, SoftThresholdsAtOneLevel) {
  for (const double level : {0.0, Limits::denorm_min(), 0.3, 1.0}) {
    EXPECT_TRUE(agrees_to_the_bit([=](auto x, auto out) { soft_threshold(x, level, out); },
                                  [=](double x, std::size_t) { return plain_soft_threshold(x, level); }))
        << level;
  }
}

TEST_P(ElementwiseKernel, SoftThresholdsALengthThatGoesByBlocks) {
  std::mt19937_64 random(1);
  const std::vector<double> x = awkward_numbers(random, 70'001);
  std::vector<double> expected = x;
  for (double& entry : expected) entry = plain_soft_threshold(entry, 0.5);
  std::vector<double> apart(x.size());
  std::vector<double> in_place = x;
  soft_threshold(x, 0.5, apart);
  soft_threshold(in_place, 0.5, in_place);
  EXPECT_TRUE(std::ranges::equal(apart, expected, same_bits));
  EXPECT_TRUE(std::ranges::equal(in_place, expected, same_bits));
}

TEST_P(ElementwiseKernel, SoftThresholdsAtWeightedLevels) {
  std::mt19937_64 random(2);
  std::vector<double> weight = awkward_numbers(random, longest, true);
  for (double& each : weight) each = std::abs(each);
  EXPECT_TRUE(agrees_to_the_bit(
      [&](auto x, auto out) { soft_threshold(x, 0.7, std::span(weight).first(x.size()), out); },
      [&](double x, std::size_t i) { return plain_soft_threshold(x, 0.7 * weight[i]); }));
}

TEST_P(ElementwiseKernel, ClampsToOneInterval) {
  for (const auto& bounds : {std::pair(-1.0, 0.5), std::pair(0.0, 0.0), std::pair(0.0, Limits::infinity())}) {
    EXPECT_TRUE(
        agrees_to_the_bit([&](auto x, auto out) { clamp(x, bounds.first, bounds.second, out); },
                          [&](double x, std::size_t) { return std::clamp(x, bounds.first, bounds.second); }))
        << bounds.first << ", " << bounds.second;
  }
}

TEST_P(ElementwiseKernel, ClampsEachEntryToItsOwnInterval) {
  std::mt19937_64 random(3);
  std::vector<double> lower = awkward_numbers(random, longest, true);
  std::vector<double> upper = awkward_numbers(random, longest, true);
  for (std::size_t i = 0; i < longest; ++i) {
    if (lower[i] > upper[i]) lower[i] = -Limits::infinity();
  }
  EXPECT_TRUE(agrees_to_the_bit(
      [&](auto x, auto out) {
        clamp(x, std::span(lower).first(x.size()), std::span(upper).first(x.size()), out);
      },
      [&](double x, std::size_t i) { return std::clamp(x, lower[i], upper[i]); }));
}

FIRMLY_ON_EVERY_TARGET(ElementwiseKernel);

}  // namespace
}  // namespace firmly::detail::kernels
