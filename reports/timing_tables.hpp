#pragma once

// What the views say about timings.

#include <firmly/reports/findings.hpp>
#include <firmly/reports/tables.hpp>

namespace firmly::detail {

/// The median of at least one value.
double median_of_rounds(std::vector<double> values);

/// "simplex (dense) at 1,000".
std::string case_text(const Timing& timing);

/// Every row.
Table timings_table(const std::vector<Timing>& timings);

/// A line for each kernel, shape and baseline, with its ratio at each power of ten.
Table ratios_table(const std::vector<Timing>& timings);

/// For each baseline, the geometric mean and the worst of the ratios to it.
Table baselines_table(const std::vector<Timing>& timings);

/// The rows whose ratio is not that of the saved run.
Table changes_table(const std::vector<Timing>& timings);

/// "Against the saved run: 40 unchanged, 2 slower." Empty if there was none.
std::string changes_text(const std::vector<Timing>& timings);

bool is_finding(const Timing& timing);

/// For the rows of one kernel that became slower, of which there is at least one.
Finding finding_of(const std::vector<const Timing*>& slower);

}  // namespace firmly::detail
