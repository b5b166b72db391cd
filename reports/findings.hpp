#pragma once

#include <firmly/reports/document.hpp>
#include <firmly/reports/groups.hpp>

// What counts as a finding, and the words for it that all views share.

namespace firmly::detail {

bool is_finding(const Check& check);
bool is_finding(const Rate& rate);
bool is_finding(const Solution& solution);

/// Whether the check is violated, and listed as a known failure.
bool is_excused(const Check& check);

/// Whether the status is optimal, infeasible or unbounded.
bool is_answer(const Solution& solution);

/// Whether some check holds or is violated.
bool decides_a_law(const Document& document);

/// A subject counts once, however many laws it violates.
std::int64_t count_findings(const Document& document);

/// A finding, told once for its root cause.
struct Finding {
  std::string headline;
  const Check* check = nullptr;  ///< The most telling check, if the finding is about a subject.
  std::vector<std::string> other_laws;
  std::string explanation;                    ///< For a finding that is not about a check.
  const WorstCase* counterexample = nullptr;  ///< The row whose instance refutes a theorem or a claim.
};

std::vector<Finding> findings_of(const Document& document);

/// The excused violations, told as findings are: once for each subject.
std::vector<Finding> known_failures_of(const Document& document);

std::string headline_of(const Check& check);
Finding finding_of(const Rate& rate);
Finding finding_of(const Solution& solution);

/// "x = [1.5]".
std::string quantity_text(const Quantity& quantity, bool whole = false);

/// "left 0.125, right 0.375: off by 0.25, where rounding explains 5e-08", with digits enough to differ.
std::string sides_text(const Sides& sides);

/// The sentence on which declared accuracy would have let a violation pass.
std::string excuse_text(double accuracy);

/// The statement and the evidence of a check as printable lines. `whole` spells out long vectors.
std::vector<std::string> evidence_lines(const Check& check, bool whole = false);

/// The verdict; for a false claim "refuted" or "not refuted"; for a known failure "known to fail" or "no
/// longer failing".
std::string_view outcome_of(const Check& check);

/// "12 hold, 1 violated, 3 skipped".
std::string tally_text(const std::vector<const Check*>& checks);

/// "No findings", "2 findings", or "Nothing was decided" where there are only undecided checks and rates.
std::string conclusion_text(const Document& document);

/// What the document covers: "24 checks on 2 subjects (20 hold, 4 skipped); 3 rates".
std::string coverage_text(const Document& document);

}  // namespace firmly::detail
