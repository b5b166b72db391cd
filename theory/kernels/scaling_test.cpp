#include <firmly/theory/kernels/scaling.hpp>
#include <firmly/theory/kernels/targets_test.hpp>
#include <firmly/theory/kernels/threads.hpp>

#include <algorithm>

namespace firmly::detail::kernels {
namespace {

/// Each kernel in turn, the first apart and the others in place.
void expect_plain_scalings(std::size_t n, std::size_t offset, std::mt19937_64& random) {
  const std::vector<double> x = awkward_numbers(random, n);
  const std::vector<double> y = awkward_numbers(random, n, true);
  std::vector<double> buffer = awkward_numbers(random, n + 2 * widest);
  std::vector<double> expected = buffer;
  const auto out = std::span(buffer).subspan(offset, n);
  const auto expect = [&](const char* name, auto rule) {
    for (std::size_t i = 0; i < n; ++i) expected[offset + i] = rule(expected[offset + i], i);
    EXPECT_TRUE(std::ranges::equal(buffer, expected, same_bits)) << name << ", " << n << ", " << offset;
  };
  scale(x, 0.3, out);
  expect("scale", [&](double, std::size_t i) { return 0.3 * x[i]; });
  add_multiple(out, -2, y, out);
  expect("add_multiple", [&](double entry, std::size_t i) { return entry - 2 * y[i]; });
  scale_about(out, y, 0.7, out);
  expect("about a vector", [&](double entry, std::size_t i) { return y[i] + 0.7 * (entry - y[i]); });
  scale_about(out, 2, 0.7, out);
  expect("about a number", [](double entry, std::size_t) { return 2 + 0.7 * (entry - 2); });
  set_all(-0.0, out);
  expect("set_all", [](double, std::size_t) { return -0.0; });
}

testing::AssertionResult scales_groups_plainly(const std::vector<double>& x, std::size_t size,
                                               BallPart part) {
  std::vector<double> out(x.size(), 9.0);
  const std::size_t done = scale_short_groups(x, size, part, 1.5, out);
  if (done != x.size() - x.size() % (8 * size) ||
      std::ranges::count(out, 9.0) != std::ssize(x) - static_cast<std::ptrdiff_t>(done))
    return testing::AssertionFailure() << "did " << done;
  for (std::size_t first = 0; first < done; first += size) {
    double length = 0;
    for (std::size_t i = first; i < first + size; ++i) length = std::hypot(length, x[i]);
    const double within = std::min(1.0, 1.5 / length);
    for (std::size_t i = first; i < first + size; ++i) {
      const double expected = (part == BallPart::within ? within : 1 - within) * x[i];
      if (!(std::abs(out[i] - expected) <= 4e-15)) return testing::AssertionFailure() << "entry " << i;
    }
  }
  return testing::AssertionSuccess();
}

class ScalingKernel : public OnATarget {};

TEST_P(ScalingKernel, AgreesToTheBitAtEveryLengthAndAlignment) {
  std::mt19937_64 random(1);
  for (std::size_t n = 0; n <= 18 * widest; ++n) {
    for (std::size_t offset = n % 2; offset < widest; offset += 2) expect_plain_scalings(n, offset, random);
  }
}

TEST_P(ScalingKernel, SharesALongVectorBetweenThreads) {
  std::mt19937_64 random(2);
  const ThreadLimit two(2);
  expect_plain_scalings(entries_worth_sharing + 5, 1, random);
  EXPECT_TRUE(
      scales_groups_plainly(awkward_numbers(random, entries_worth_sharing + 5, true), 3, BallPart::beyond));
}

TEST_P(ScalingKernel, ScalesGroupsOfEverySize) {
  std::mt19937_64 random(3);
  for (std::size_t size = 1; size <= 20; ++size) {
    for (const std::size_t n : {size, 8 * size, 27 * size + 1}) {
      const std::vector<double> x = awkward_numbers(random, n, true);
      EXPECT_TRUE(scales_groups_plainly(x, size, BallPart::beyond)) << size << ", " << n;
      EXPECT_TRUE(scales_groups_plainly(x, size, BallPart::within)) << size << ", " << n;
    }
  }
}

TEST_P(ScalingKernel, DeclinesGroupsWhoseSquaresAreOutOfRange) {
  std::vector<double> x(64, 1e-170);
  std::vector<double> out(64);
  EXPECT_EQ(scale_short_groups(x, 4, BallPart::beyond, 1e-171, out), 0);
  for (const double special : {1e200, std::numeric_limits<double>::infinity(), std::nan("")}) {
    x[37] = special;
    EXPECT_EQ(scale_short_groups(x, 4, BallPart::beyond, 1, out), 0);
  }
}

FIRMLY_ON_EVERY_TARGET(ScalingKernel);

}  // namespace
}  // namespace firmly::detail::kernels
