#pragma once

#include <firmly/theory/catalogue/entry.hpp>

#include <cmath>

namespace firmly::detail {

/// Whether y is a vector of probabilities, but for rounding.
inline bool is_distribution(ConstVectorRef y) {
  return y.minCoeff() >= -membership_slack(1) &&
         std::abs(y.sum() - 1) <= membership_slack(std::sqrt(static_cast<double>(y.size())));
}

}  // namespace firmly::detail
