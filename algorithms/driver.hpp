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
  double displacement;  ///< ‖zₖ − zₖ₋₁‖.
  double seconds;
};

struct DriverOptions {
  std::int64_t iterations = 1000;
  double seconds = std::numeric_limits<double>::infinity();
  std::optional<double> displacement{};  ///< Converged once a step is no longer than this.
  /// Sees every step, and returns true to end the run as converged. Processes must agree in their answer.
  std::function<bool(const Snapshot&)> observer{};
  std::stop_token stop{};
  bool in_metric = false;  ///< Measure steps in the method's metric, which may cost oracle calls.
};

struct Trajectory {
  StopReason reason = StopReason::iteration_limit;
  Vector state{};
  Vector last_step{};  ///< zₖ − zₖ₋₁.
  /// The last step, if the run ended at a limit and its steps had been alike, to 1 part in 1e6, for at least
  /// its second half. For an averaged map they tend to the shortest vector in the closure of the range of T −
  /// I, so a limit other than 0 means that there is no fixed point. A long straight stretch looks the same.
  std::optional<Vector> limiting_displacement{};
  std::int64_t iterations = 0;
  std::int64_t oracle_calls = 0;  ///< The start and the observer's decoding included.
  double seconds = 0;
};

/// The one loop: iterates from a first guess. A run has diverged once a step is not finite, or is 1e12
/// times as long as the first step and the start together.
Trajectory iterate(Encoding& method, ConstVectorRef x, const DriverOptions& options = {},
                   const Vector& multipliers = {});

}  // namespace firmly::detail
