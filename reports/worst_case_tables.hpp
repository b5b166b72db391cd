#pragma once

#include <firmly/reports/tables.hpp>

// The tables and the words for worst cases and tunings that the views share.

namespace firmly::detail {

/// Eight digits, about all that the solver gives; "∞", or "–" for NaN.
std::string figure_text(double value);

/// "function-gap after 5 iterations: F(xₙ) − F(x*)".
std::string question_text(const WorstCase& row);

/// "assuming A.smooth=1, B.convex; with step 1".
std::string conditions_text(const WorstCase& row);

/// "fista, step after 5 iterations, unbounded: …", for a list of rows.
std::string reason_text(const WorstCase& row);

Tone tone_of(const WorstCase& row);

/// The bound, the replay, the theorem and the claim: a label, a figure and a remark for each.
Table figures_table(const WorstCase& row);

/// A line for each row.
Table worst_cases_table(const std::vector<WorstCase>& rows);

/// A table with the text that leads into it, and a note if some of it was left out.
struct Excerpt {
  std::string lead;
  Table table;
  std::string omitted{};
};

/// The row with 0 for each entry of its starts and its instance that is below 1e-6 of the largest in its
/// column, since that is the solver's noise.
WorstCase without_noise(WorstCase row);

Excerpt instance_excerpt(const WorstCase& row, bool whole);

/// Unless `whole`, only the largest multipliers, in their order.
Excerpt proof_excerpt(const WorstCase& row, bool whole);

/// "gradient-descent: function-gap after 5 iterations, by step".
std::string tuning_title(const Tuning& tuning);

/// A sentence on the best value.
std::string best_value_text(const Tuning& tuning);

/// Unless `whole`, some evenly spaced values.
Excerpt tuning_excerpt(const Tuning& tuning, bool whole);

}  // namespace firmly::detail
