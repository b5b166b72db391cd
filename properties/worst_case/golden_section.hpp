#pragma once

#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

namespace firmly::detail {

/// Golden sections of an interval on which the function is taken to have one dip, down to this width. The
/// function keeps track of its least value.
inline void close_in_on_least(double low, double high, double width,
                              const std::function<double(double)>& height) {
  const double share = 2 - std::numbers::phi;
  double inner = low + share * (high - low);
  double least = height(inner);
  while (std::abs(high - low) > width) {
    const double other = inner + share * (high - inner);
    if (const double there = height(other); there < least) {
      low = std::exchange(inner, other);
      least = there;
    } else {
      high = std::exchange(low, other);
    }
  }
}

}  // namespace firmly::detail
