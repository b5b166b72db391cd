#include <fmt/format.h>

#include <cmath>
#include <firmly/reports/worst_case_findings.hpp>
#include <firmly/reports/worst_case_tables.hpp>

namespace firmly::detail {
namespace {

/// The relative error that is allowed to a numerical bound and to its replay.
constexpr double worst_case_slack = 1e-5;

/// A share of 0 leaves no room for the square of a rounding error.
constexpr double squared_rounding = 1e-24;

bool refutes(const WorstCase& row, std::optional<double> limit) {
  if (!limit || *limit == INFINITY) return false;
  return row.status == "unbounded" ||
         row.replayed > (*limit == 0 ? squared_rounding : *limit * (1 + worst_case_slack));
}

bool has_no_answer(const WorstCase& row) {
  return row.status == "moves-solution" || row.status == "inaccurate";
}

bool misses_claim(const WorstCase& row) { return row.claimed && claim_outcome(row) != "proved"; }

std::string refutation_text(const WorstCase& row, std::string_view what, double limit) {
  return fmt::format("{} {}, but {}", what, figure_text(limit),
                     row.status == "unbounded" ? "the worst case is unbounded"
                                               : "a run attains " + figure_text(row.replayed));
}

std::string worst_case_headline(const WorstCase& row) {
  if (row.status == "moves-solution") return row.method + " moves away from a solution";
  if (refutes(row, row.proved))
    return row.method + " violates " + (row.proved_by.empty() ? "its theorem" : row.proved_by);
  if (misses_claim(row)) return fmt::format("the claim on {} is {}", row.method, claim_outcome(row));
  return "the worst case of " + row.method + " was not found accurately";
}

}  // namespace

bool is_finding(const WorstCase& row) {
  return has_no_answer(row) || refutes(row, row.proved) || misses_claim(row);
}

bool is_refuted(const WorstCase& row) { return refutes(row, row.proved) || refutes(row, row.claimed); }

std::string_view claim_outcome(const WorstCase& row) {
  if (!row.claimed) return {};
  if (refutes(row, row.claimed)) return "refuted";
  return row.bound <= *row.claimed * (1 + worst_case_slack) ? "proved" : "not proved";
}

Finding finding_of(const WorstCase& row) {
  std::vector<std::string> lines{question_text(row), conditions_text(row)};
  if (refutes(row, row.proved)) lines.push_back(refutation_text(row, "the theorem promises", *row.proved));
  if (refutes(row, row.claimed)) {
    lines.push_back(refutation_text(row, "the claim is", *row.claimed));
  } else if (misses_claim(row)) {
    lines.push_back(fmt::format("the claim is {}, {}", figure_text(*row.claimed),
                                std::isnan(row.bound) ? "and there is no bound to hold against it"
                                                      : "and the bound is " + figure_text(row.bound) +
                                                            ", but no run was found that exceeds the claim"));
  }
  lines.push_back(row.reason);
  std::erase(lines, "");
  return {.headline = worst_case_headline(row),
          .explanation = fmt::format("{}", fmt::join(lines, "\n")),
          .counterexample = is_refuted(row) && !row.instance.empty() ? &row : nullptr};
}

}  // namespace firmly::detail
