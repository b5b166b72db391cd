#include <firmly/theory/kernels/simplex.hpp>
#include <firmly/theory/kernels/targets_test.hpp>
#include <firmly/theory/kernels/threads.hpp>

#include <algorithm>
#include <functional>

namespace firmly::detail::kernels {
namespace {

constexpr double simplex_ulp = std::numeric_limits<double>::epsilon();
constexpr std::size_t simplex_shapes = 12;

std::vector<double> shaped_point(std::size_t shape, std::size_t n, std::mt19937_64& random) {
  std::vector<double> x = awkward_numbers(random, n, true);
  const auto length = static_cast<double>(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double u = static_cast<double>(random()) * 0x1p-64;
    const double ramp = 3 * static_cast<double>(i) / length;
    const std::array<double, simplex_shapes> shapes{x[i],
                                                    2 * u - 1,
                                                    1 + u / length,
                                                    ramp,
                                                    -ramp,
                                                    std::round(4 * u),
                                                    0.1,
                                                    i == n / 2 ? 1 - 1e-13 : 0,
                                                    x[i] / (u * u + 1e-9),
                                                    x[i] / length / 4,
                                                    1e8 + u,
                                                    i + 1 == n ? 0.5 : u / length / 8};
    x[i] = shapes[shape];
  }
  return x;
}

/// Against a sort in long double, and with a guard on either side of the output.
testing::AssertionResult projects_as_sorting_does(const std::vector<double>& x, double total, bool ball) {
  std::vector<double> y = x;
  for (double& entry : y) entry = ball ? std::abs(entry) : entry;
  std::vector<double> sorted = y;
  std::ranges::sort(sorted, std::greater());
  const long double top = sorted[0];
  long double depths = -total;
  long double level = -total;
  for (std::size_t k = 0; k < y.size() && sorted[k] - top > level; ++k) {
    depths += sorted[k] - top;
    level = depths / static_cast<long double>(k + 1);
  }
  const bool inside = ball && top + level <= 0;
  if (inside) level = -top;

  const std::size_t offset = 1 + x.size() / 3 % widest;
  std::vector<double> buffer(x.size() + 3 * widest, -7.0);
  const auto out = std::span(buffer).subspan(offset, x.size());
  const double cut = (ball ? l1_ball_level : simplex_level)(x, total, out);
  if (!(std::abs(cut - (top + level)) <= 32 * simplex_ulp * (std::abs(top) + total)))
    return testing::AssertionFailure() << "level " << cut;
  (ball ? project_on_l1_ball : project_on_simplex)(x, total, out);
  long double mass = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double size = ball && std::signbit(x[i]) ? -out[i] : out[i];
    if (size < 0 || !(std::abs(size - std::max(y[i] - top - level, 0.0L)) <= 16 * simplex_ulp * total))
      return testing::AssertionFailure() << "entry " << i << " is " << out[i];
    mass += size;
  }
  if (!inside && std::abs(mass - total) > 12 * simplex_ulp * total)
    return testing::AssertionFailure() << "the sum is off by " << mass - total;
  std::ranges::fill(out, -7.0);
  if (std::ranges::count(buffer, -7.0) != std::ssize(buffer))
    return testing::AssertionFailure() << "wrote outside";
  return testing::AssertionSuccess();
}

class SimplexKernel : public OnATarget {};

TEST_P(SimplexKernel, AgreesWithSortingOnEveryShape) {
  std::mt19937_64 random(1);
  for (std::size_t n = 1; n < 3000; n += n < 9 * widest ? 1 : n / 2) {
    for (std::size_t shape = 0; shape < simplex_shapes; ++shape) {
      const std::vector<double> x = shaped_point(shape, n, random);
      for (const double total : {1e-4, 1.0, 300.0}) {
        ASSERT_TRUE(projects_as_sorting_does(x, total, false)) << n << ", " << shape << ", " << total;
        ASSERT_TRUE(projects_as_sorting_does(x, total, true)) << n << ", " << shape << ", " << total;
      }
    }
  }
}

TEST_P(SimplexKernel, SpreadsNanAndInfinityButDropsMinusInfinity) {
  constexpr double endless = std::numeric_limits<double>::infinity();
  const auto is_nan = [](double entry) { return std::isnan(entry); };
  for (const std::size_t n : {2, 9, 37, 601}) {
    std::vector<double> out(n);
    for (std::size_t place = 0; place < n; place += 1 + n / 40) {
      std::vector<double> x(n, 1.0);
      for (const double special : {std::nan(""), endless}) {
        x[place] = special;
        project_on_simplex(x, 1, out);
        ASSERT_TRUE(std::ranges::all_of(out, is_nan)) << n << ", " << place;
        project_on_l1_ball(x, 1, out);
        ASSERT_TRUE(std::ranges::all_of(out, is_nan)) << n << ", " << place;
      }
      x[place] = -endless;
      ASSERT_TRUE(projects_as_sorting_does(x, 1, false)) << n << ", " << place;
    }
  }
}

TEST_P(SimplexKernel, GivesTheSameBitsOnOneThreadAndOnTwo) {
  std::mt19937_64 random(2);
  const std::vector<double> x = awkward_numbers(random, entries_worth_sharing + 77, true);
  std::vector<double> alone(x.size());
  std::vector<double> shared(x.size());
  const ThreadLimit one(1);
  project_on_l1_ball(x, 1e4, alone);
  const ThreadLimit two(2);
  project_on_l1_ball(x, 1e4, shared);
  EXPECT_EQ(alone, shared);
  long double norm = 0;
  for (const double entry : shared) norm += std::abs(entry);
  EXPECT_NEAR(static_cast<double>(norm), 1e4, 1e-10);
}

FIRMLY_ON_EVERY_TARGET(SimplexKernel);

}  // namespace
}  // namespace firmly::detail::kernels
