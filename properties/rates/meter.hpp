#pragma once

#include <firmly/theory/splitting.hpp>

#include <memory>

namespace firmly::detail {

/// Adds up, from the declared accuracies, the errors of the oracle calls that a method makes.
class ErrorMeter {
 public:
  /// The same parts, reporting to this meter.
  Splitting watch(Splitting splitting) const;

  /// The error of the calls since the last reading, for a method with this step. It is infinite if
  /// a call lay outside the range in which its subject is trusted.
  double take(double step);

  /// The greatest norm of an element of a part that any call has shown.
  double steepest() const { return totals_->steepest; }
  /// The same among gradients and subgradients.
  double longest_slope() const { return totals_->longest_slope; }

  struct Totals {
    double direct = 0;   ///< Of resolvents and maps.
    double forward = 0;  ///< Of the other oracles, which a step may multiply.
    double steepest = 0;
    double longest_slope = 0;
  };

 private:
  std::shared_ptr<Totals> totals_ = std::make_shared<Totals>();
};

}  // namespace firmly::detail
