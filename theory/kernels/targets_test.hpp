#pragma once

#include <firmly/theory/kernels/targets.hpp>

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <vector>

namespace firmly::detail::kernels {

/// The lanes of the widest vector.
inline constexpr std::size_t widest = 8;

/// A suite derives from this, and FIRMLY_ON_EVERY_TARGET runs it on each target that the processor has.
class OnATarget : public testing::TestWithParam<std::int64_t> {
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

#define FIRMLY_ON_EVERY_TARGET(Suite)                                                                  \
  INSTANTIATE_TEST_SUITE_P(EveryTarget, Suite, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()), \
                           [](const auto& target) { return std::string(hwy::TargetName(target.param)); })

/// Ordinary numbers, kinks and special values, of either sign.
inline std::vector<double> awkward_numbers(std::mt19937_64& random, std::size_t n, bool finite = false) {
  using Limits = std::numeric_limits<double>;
  static constexpr std::array special{0.0, Limits::denorm_min(), Limits::min(),      0.5,
                                      1.0, Limits::max(),        Limits::infinity(), Limits::quiet_NaN()};
  std::vector<double> numbers(n);
  for (double& number : numbers) {
    const double ordinary = static_cast<double>(random()) * 0x1p-63;
    number = random() % 2 == 0 ? ordinary : special[random() % (finite ? 5 : special.size())];
    if (random() % 2 == 0) number = -number;
  }
  return numbers;
}

inline bool same_bits(double one, double other) {
  return std::isnan(one) ? std::isnan(other)
                         : std::bit_cast<std::uint64_t>(one) == std::bit_cast<std::uint64_t>(other);
}

}  // namespace firmly::detail::kernels
