#pragma once

#include <firmly/reports/tables.hpp>

// The tables and the words for rates and sweeps that the terminal and the page share.

namespace firmly::detail {

/// The runs of each method, by name, under each law: violations first, and then the tightest first.
std::vector<Group<Rate>> runs_by_bound(const std::vector<Rate>& rates);

/// With digits enough to show a violation.
std::string tightness_text(const Rate& rate);

/// How many bounds some run comes close to, and how many are too loose to show a small fault.
std::string tightness_text(const std::vector<Rate>& rates);

/// "factor 0.912 [0.909, 0.915] from k = 40", "order 2.01 [1.98, 2.04]", "ends at k = 7", "flat", or "–".
std::string decay_text(const Rate& rate);

/// The fitted value with its interval, rounded outward to the digits that the interval warrants.
std::string estimate_text(const Decay& decay);

/// "up to 2" or "any": where the guarantee holds.
std::string range_text(const StepSweep& sweep);

/// The position of the converged run with the fewest iterations.
std::optional<std::size_t> quickest_of(const StepSweep& sweep);

/// A row for each run.
Table rates_table(const std::vector<Rate>& rates);

/// A row for each method and law, with the first of its `runs_by_bound`.
Table bounds_table(const std::vector<Rate>& rates);

Table sweeps_table(const std::vector<StepSweep>& sweeps);

}  // namespace firmly::detail
