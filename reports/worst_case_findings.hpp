#pragma once

#include <firmly/reports/findings.hpp>

// When a worst case is a finding, and the words for it.

namespace firmly::detail {

/// Whether the method moves a solution, the solve was inaccurate, the theorem is refuted, or the claim is
/// not proved.
bool is_finding(const WorstCase& row);

/// Whether the theorem or the claim is shown to be false: the replay exceeds it, or there is no bound.
bool is_refuted(const WorstCase& row);

/// "proved", "refuted" or "not proved"; empty without a claim.
std::string_view claim_outcome(const WorstCase& row);

/// For a row that is a finding. It points into the row.
Finding finding_of(const WorstCase& row);

}  // namespace firmly::detail
