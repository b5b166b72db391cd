#pragma once

// The regression gate: which ratios have grown since a saved run, beyond doubt and by enough to matter.

#include <firmly/reports/document.hpp>

#include <functional>

namespace firmly::detail {

struct GateOptions {
  double least_effect = 0.15;  ///< The least relative growth of a ratio that counts.
  /// Measures the kernels, shapes and sizes of these rows again.
  std::function<std::vector<Timing>(const std::vector<Timing>&)> measure_afresh;
};

/// Sets `change` in each row of `now` that `old` has too. A suspect is convicted on fresh measurements alone,
/// which then replace its own. Returns notes on what could not be compared, or only loosely.
/// Throws std::invalid_argument if no row is in common.
std::vector<std::string> hold_against(const Document& old, Document& now, const GateOptions& options);

}  // namespace firmly::detail
