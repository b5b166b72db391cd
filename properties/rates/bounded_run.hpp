#pragma once

#include <firmly/algorithms/driver.hpp>
#include <firmly/algorithms/method.hpp>
#include <firmly/properties/laws/bounded.hpp>
#include <firmly/properties/rates/meter.hpp>
#include <firmly/properties/rates/planting.hpp>

namespace firmly::detail {

/// Both sides of a bound after some steps.
struct BoundReading {
  std::int64_t iterations = 0;
  Real observed;
  Real allowed;
};

/// A method on a planted problem, held to the bounds of its own guarantee. The radii say how far exact
/// arithmetic on exact oracles could lie from what was computed.
class BoundedRun {
 public:
  BoundedRun(const Method& method, Planted planted, const Settings& settings = {});

  const Encoding& encoding() const { return *encoding_; }

  /// Checks the law at every step from the first guess x, up to the first violation. Decides nothing if the
  /// guarantee has no such bound at these settings.
  Comparison check(std::string_view law, const Vector& x, std::int64_t iterations,
                   const std::function<void(const BoundReading&)>& read = {},
                   const std::stop_token& stop = {});

 private:
  /// ‖z‖², in the metric, for a z that is off by `error`.
  Real squared_length(const Vector& z, double error) const;
  /// The sum of the parts' values, at an x that is off by `error`.
  Real objective(const Vector& x, double error) const;

  Planted planted_;
  ErrorMeter meter_;
  std::unique_ptr<Encoding> encoding_;
  Guarantee guarantee_;
};

}  // namespace firmly::detail
