#include <firmly/theory/kernels/reductions.hpp>
#include <firmly/theory/kernels/targets_test.hpp>
#include <firmly/theory/kernels/threads.hpp>

#include <algorithm>

namespace firmly::detail::kernels {
namespace {

std::array<double, 9> all_reductions(std::span<const double> x, std::span<const double> y) {
  return {sum(x),          sum_of_sizes(x),        dot(x, y),
          squared_norm(x), squared_distance(x, y), squared_distance(x, 0.5),
          largest_size(x), careful_sum(x),         careful_sum_of_sizes(x)};
}

std::array<double, 9> plain_reductions(std::span<const double> x, std::span<const double> y) {
  std::array<double, 9> plain{};
  for (std::size_t i = 0; i < x.size(); ++i) {
    plain[7] = plain[0] += x[i];
    plain[8] = plain[1] += std::abs(x[i]);
    plain[2] += x[i] * y[i];
    plain[3] += x[i] * x[i];
    plain[4] += (x[i] - y[i]) * (x[i] - y[i]);
    plain[5] += (x[i] - 0.5) * (x[i] - 0.5);
    if (std::isnan(x[i]) || std::abs(x[i]) > plain[6]) plain[6] = std::abs(x[i]);
  }
  return plain;
}

/// Their sums are exact in any order.
std::vector<double> random_eighths(std::mt19937_64& random, std::size_t n) {
  std::vector<double> numbers(n);
  for (double& number : numbers) number = static_cast<double>(random() % 201) / 8 - 12.5;
  return numbers;
}

class ReductionKernel : public OnATarget {};

TEST_P(ReductionKernel, TakesEachEntryOnceAtEveryLengthAndAlignment) {
  std::mt19937_64 random(1);
  for (std::size_t n = 0; n <= 11 * widest; ++n) {
    const std::vector<double> buffer = random_eighths(random, n + 2 * widest);
    const std::vector<double> y = random_eighths(random, n);
    for (std::size_t offset = 0; offset < widest; ++offset) {
      const auto x = std::span(buffer).subspan(offset, n);
      ASSERT_EQ(all_reductions(x, y), plain_reductions(x, y)) << n;
    }
  }
}

TEST_P(ReductionKernel, KeepsASpecialValueInAnyPlace) {
  using Limits = std::numeric_limits<double>;
  for (const double special : {Limits::quiet_NaN(), -Limits::infinity(), -Limits::denorm_min(), -0.0}) {
    const std::vector<double> ones(5 * widest + 3, 1.0);
    const std::size_t checked = std::isinf(special) ? 7 : 9;  // A careful sum of infinities may be NaN.
    for (std::size_t place = 0; place < ones.size(); ++place) {
      std::vector<double> x(ones.size());
      x[place] = special;
      const auto found = all_reductions(x, ones);
      const auto expected = plain_reductions(x, ones);
      for (std::size_t k = 0; k < checked; ++k)
        ASSERT_TRUE(same_bits(found[k], expected[k])) << special << ", " << k;
    }
  }
}

TEST_P(ReductionKernel, GivesTheSameBitsOnOneThreadAndOnTwo) {
  std::mt19937_64 random(2);
  std::vector<double> x = awkward_numbers(random, entries_worth_sharing + 77, true);
  const std::vector<double> y = random_eighths(random, x.size());
  const ThreadLimit one(1);
  const auto alone = all_reductions(x, y);
  const ThreadLimit two(2);
  EXPECT_EQ(all_reductions(x, y), alone);
  EXPECT_EQ(all_reductions(y, y), plain_reductions(y, y));
  x[50'000] = std::nan("");
  EXPECT_TRUE(std::isnan(largest_size(x)));
}

TEST_P(ReductionKernel, AddsManyTenthsCarefully) {
  EXPECT_DOUBLE_EQ(careful_sum(std::vector<double>(200'000, 0.1)), 20'000);
}

FIRMLY_ON_EVERY_TARGET(ReductionKernel);

}  // namespace
}  // namespace firmly::detail::kernels
