#pragma once

#include <cmath>
#include <cstdint>

namespace firmly::detail {

/// The weights (sₖ − 1)/sₖ₊₁ of Beck and Teboulle, with s₀ = 1 and sₖ₊₁ = (1 + √(1 + 4sₖ²))/2.
class MomentumSchedule {
 public:
  double next() {
    const double current = value_;
    value_ = (1 + std::sqrt(1 + 4 * current * current)) / 2;
    return (current - 1) / value_;
  }
  void restart() { value_ = 1; }

 private:
  double value_ = 1;
};

}  // namespace firmly::detail
