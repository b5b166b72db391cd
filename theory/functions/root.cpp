#include <firmly/theory/functions/root.hpp>

#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace firmly::detail {

double find_root(const std::function<double(double)>& f, double low, double high) {
  using Limits = std::numeric_limits<double>;
  // Interpolation needs finite differences of values.
  const auto bounded = [&f](double s) { return std::clamp(f(s), -1e300, 1e300); };
  const double at_low = bounded(low);
  const double at_high = bounded(high);
  if (std::isnan(low) || std::isnan(high) || std::isnan(at_low) || std::isnan(at_high))
    return Limits::quiet_NaN();
  const bool crosses = (at_low < 0 && at_high > 0) || (at_low > 0 && at_high < 0);
  if (!crosses || !(low < high)) return std::abs(at_low) <= std::abs(at_high) ? low : high;
  const auto close = [](double a, double b) {
    return std::abs(a - b) <= 2 * Limits::epsilon() * std::min(std::abs(a), std::abs(b)) + Limits::min();
  };
  boost::uintmax_t most_evaluations = 8400;  // Four of them halve the bracket, at worst.
  const auto [left, right] =
      boost::math::tools::toms748_solve(bounded, low, high, at_low, at_high, close, most_evaluations);
  return left + (right - left) / 2;
}

}  // namespace firmly::detail
