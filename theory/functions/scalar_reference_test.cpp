#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/scalar_reference_test.hpp>

#include <fmt/core.h>
#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace firmly::detail {
namespace {

/// Comparing values places a minimiser to half their digits, at best.
constexpr int minimiser_bits = 80;
constexpr double reference_resolution = 1e-22;

std::vector<double> reference_points(const ScalarReference& h) {
  std::vector<double> points{0};
  for (const double size : {1e-8, 1e-3, 0.7, 1.0, 2.5, 40.0, 720.0, 1e4, 1e8}) {
    points.insert(points.end(), {size, -size});
  }
  for (const double end : {h.lower, h.upper}) {
    if (std::isfinite(end) && end != 0)
      points.insert(points.end(), {end, end * (1 - 1e-8), end * (1 + 1e-8)});
  }
  return points;
}

double prox_by_minimising(const ScalarReference& h, double x, double step) {
  const auto objective = [&](const Precise& p) { return h.value(p) + (p - x) * (p - x) / (2 * step); };
  const auto inside = [&](const Precise& p) { return std::clamp<Precise>(p, h.lower, h.upper); };
  // Walk downhill in growing strides. A convex function that is no lower on either side has its minimum
  // between.
  Precise centre = inside(x);
  Precise stride = std::max(std::abs(x), 1e-8);
  for (; stride < 1e30; stride *= 2) {
    const Precise left = inside(centre - stride);
    const Precise right = inside(centre + stride);
    const Precise& lower_side = objective(left) < objective(right) ? left : right;
    if (!(objective(lower_side) < objective(centre))) break;
    centre = lower_side;
  }
  boost::uintmax_t most_iterations = 2000;
  const auto minimum = boost::math::tools::brent_find_minima(
      objective, inside(centre - stride), inside(centre + stride), minimiser_bits, most_iterations);
  return static_cast<double>(minimum.first);
}

double slope_by_differences(const ScalarReference& h, double x) {
  const Precise apart = Precise(1e-20) * std::max(std::abs(x), 1e-4);
  return static_cast<double>((h.value(x + apart) - h.value(x - apart)) / (2 * apart));
}

/// Empty if every entry of the answer is right. A vector is long enough for SIMD lanes and a remainder.
std::string disagreement(const Function& f, Oracle oracle, double x, double step, double expected) {
  const double radius =
      f.accuracy().radius(oracle, step, std::abs(x), std::abs(expected)) + reference_resolution;
  for (const double given : answer(f, oracle, Vector::Constant(is_scalar(oracle) ? 1 : 19, x), step)) {
    if (std::isinf(expected) ? given == expected : std::abs(given - expected) <= radius) continue;
    return fmt::format("\n{} at x = {}, step {} is {}, not {} ± {:.1e}", to_string(oracle), x, step, given,
                       expected, radius);
  }
  return "";
}

testing::AssertionResult compare_with_reference(const Function& f, const ScalarReference& h, Oracle value,
                                                Oracle prox) {
  std::string faults;
  for (const double x : reference_points(h)) {
    const bool in_domain = h.lower <= x && x <= h.upper;
    faults +=
        disagreement(f, value, x, 0,
                     in_domain ? static_cast<double>(h.value(x)) : std::numeric_limits<double>::infinity());
    if (value == Oracle::value && f.has(Oracle::gradient) && h.lower < x && x < h.upper) {
      faults += disagreement(f, Oracle::gradient, x, 0, slope_by_differences(h, x));
    }
    for (const double step : {1e-4, 0.3, 2.0, 1e4}) {
      faults += disagreement(f, prox, x, step, prox_by_minimising(h, x, step));
    }
  }
  return faults.empty() ? testing::AssertionSuccess() : testing::AssertionFailure() << f.name() << faults;
}

TEST(ScalarReference, CatchesAWeightThatIsOffInTheTwelfthDigitThroughEachOracle) {
  const ScalarReference half_square{[](const Precise& s) { return s * s / 2; }};
  const std::string faults = is_sum_of(squared_l2_norm(1 + 1e-12), half_square).message();
  for (const char* oracle : {"value at", "gradient at", "prox at"})
    EXPECT_THAT(faults, testing::HasSubstr(oracle));
  EXPECT_FALSE(conjugate_is_sum_of(squared_l2_norm(1 + 1e-12), half_square));
}

TEST(ScalarReference, FindsAMinimiserBesideABarrier) {
  const ScalarReference barrier{.value = [](const Precise& s) { return -log(s); }, .lower = 0};
  EXPECT_DOUBLE_EQ(prox_by_minimising(barrier, -3, 4), 1);  // p² − xp − t = 0
  EXPECT_DOUBLE_EQ(prox_by_minimising(barrier, 0, 1e4), 100);
  EXPECT_NEAR(prox_by_minimising(barrier, -1e8, 1e-4), 1e-12, 1e-17);
}

}  // namespace

testing::AssertionResult is_sum_of(const Function& f, const ScalarReference& h) {
  return compare_with_reference(f, h, Oracle::value, Oracle::prox);
}

testing::AssertionResult conjugate_is_sum_of(const Function& f, const ScalarReference& h) {
  return compare_with_reference(f, h, Oracle::conjugate_value, Oracle::conjugate_prox);
}

}  // namespace firmly::detail
