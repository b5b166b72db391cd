#pragma once

#include <firmly/algorithms/encoding.hpp>

#include <stop_token>

namespace firmly::detail {

enum class StopReason { converged, iteration_limit, time_limit, diverged, interrupted };

/// "converged", "iteration-limit" and so on.
std::string_view to_string(StopReason reason);

/// A run after k ≥ 1 steps.
struct Snapshot {
  std::int64_t iterations;
  const Vector& previous;
  const Vector& state;
  double displacement;  ///< ‖zₖ − zₖ₋₁‖, in the method's metric.
  double seconds;
};

struct DriverOptions {
  std::int64_t iterations = 1000;
  double seconds = std::numeric_limits<double>::infinity();
  std::optional<double> displacement{};  ///< Converged once a step is no longer than this.
  /// Sees every step, and returns true to end the run as converged. Processes must agree in their answer.
  std::function<bool(const Snapshot&)> observer{};
  std::stop_token stop{};
};

struct Trajectory {
  StopReason reason = StopReason::iteration_limit;
  Vector state{};
  Vector last_step{};  ///< zₖ − zₖ₋₁. For an averaged map, a limit other than 0 means no fixed point.
  std::int64_t iterations = 0;
  std::int64_t oracle_calls = 0;  ///< The start and the observer's decoding included.
  double seconds = 0;
};

/// The one loop: iterates from the first guess x. A run has diverged once a step is not finite, or is 1e12
/// times as long as the first step and the start together.
Trajectory iterate(Encoding& method, ConstVectorRef x, const DriverOptions& options = {});

}  // namespace firmly::detail
