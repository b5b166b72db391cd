#pragma once

#include <cmath>
#include <cstdint>

namespace firmly::detail {

/// The Clopper–Pearson upper bound, at 95% confidence, on a failure rate after so many cases without a
/// failure. It is the rate p at which (1 − p)ⁿ = 0.05.
inline double failure_rate_bound(std::int64_t cases) {
  return -std::expm1(std::log(0.05) / static_cast<double>(cases));
}

}  // namespace firmly::detail
