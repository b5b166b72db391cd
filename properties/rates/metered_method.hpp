#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/properties/laws/bounded.hpp>
#include <firmly/properties/rates/meter.hpp>

namespace firmly::detail {

/// The value in use, or 1 if the method has no such setting.
double setting_of(const Encoding& encoding, std::string_view name);

/// A method whose steps come with a bound on their error: how far exact arithmetic, on exact oracles and with
/// exact inner solves, could lie from what was computed.
class MeteredMethod {
 public:
  /// `target_error` is that of the splitting's target.
  MeteredMethod(const Method& method, const Splitting& splitting, const Settings& settings,
                double target_error = 0);

  Encoding& encoding() const { return *encoding_; }
  const Guarantee& guarantee() const { return guarantee_; }
  const ErrorMeter& meter() const { return meter_; }

  /// The error of what the method did since the last call, with states whose norms add up to `size`. It is
  /// infinite if an oracle was called outside the range in which it is trusted.
  double take_error(double size);

  /// ‖z‖², in the metric, for a z that is off by `error`.
  Real squared_length(const Vector& z, double error);

 private:
  ErrorMeter meter_;
  std::unique_ptr<Encoding> encoding_;
  Guarantee guarantee_;
  double target_error_;
  double step_;
  Vector scratch_;
};

}  // namespace firmly::detail
