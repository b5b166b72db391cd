#pragma once

#include <firmly/properties/rates/run_view.hpp>

namespace firmly::detail {

/// A method on a planted problem, held to its own guarantee.
class BoundedRun {
 public:
  BoundedRun(const Method& method, Planted planted, const Settings& settings = {});

  const Encoding& encoding() const { return metered_.encoding(); }

  /// Whether the guarantee makes this inequality, for these parts and settings.
  bool applies(std::string_view law) const;

  /// Checks the inequality at every step from the first guess x, up to the first violation or until both
  /// sides are lost in rounding. With no reader it also ends once the state stands still.
  Comparison check(std::string_view law, const Vector& x, std::int64_t iterations,
                   const std::function<void(const BoundReading&)>& read = {},
                   const std::stop_token& stop = {});
  std::int64_t steps_checked() const { return steps_checked_; }

  /// `fixed-point-encoding`: at the planted solution, and wherever a short run from x comes to rest.
  Comparison check_encoding(const Vector& x);

 private:
  Comparison solution_is_fixed();
  Comparison rest_is_solution(const Vector& x);

  Planted planted_;
  MeteredMethod metered_;
  std::int64_t steps_checked_ = 0;
};

}  // namespace firmly::detail
