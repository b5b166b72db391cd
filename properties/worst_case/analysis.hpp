#pragma once

#include <firmly/properties/worst_case/experiment.hpp>
#include <firmly/reports/document.hpp>

#include <stop_token>

namespace firmly::detail {

struct AnalysisOptions {
  Index limit = 200;  ///< Of basis vectors.
  /// Without it there is only the bound, for code that is known to be linear and to keep solutions fixed.
  bool is_thorough = true;
  std::stop_token stop{};
};

/// Traces, solves and replays. Throws std::invalid_argument for code that cannot be traced, or a request past
/// the limit.
WorstCase analyse(const Experiment& experiment, const AnalysisOptions& options);

}  // namespace firmly::detail
