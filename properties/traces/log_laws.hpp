#pragma once

#include <firmly/properties/traces/tally.hpp>

#include <stop_token>

namespace firmly::detail {

/// What is claimed of one iteration.
struct LogClaims {
  double averaged = 1;                  ///< θ in (0, 1].
  std::optional<double> contraction{};  ///< L < 1; for a log of every iteration.
};

struct LogAudit {
  std::vector<LawOnLog> laws;
  /// No smaller θ fits the pairs within their radii. Above 1, the map is not even nonexpansive.
  double least_theta = 0;
  double least_lipschitz = 0;  ///< The same for L, if a contraction is claimed.
};

/// Holds a log to every law that the claims support. The laws come in one order, whatever the log.
LogAudit audit_log(const IterateLog& log, const LogClaims& claims, const std::stop_token& stop = {});

/// The rows of `checks`, `rates` and `profiles`, with the law that breaks first in the lead.
Document audit_document(LogAudit audit, const std::string& subject, const std::string& problem,
                        const LogClaims& claims);

}  // namespace firmly::detail
