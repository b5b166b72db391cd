#include <fmt/format.h>

#include <algorithm>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/text.hpp>
#include <firmly/reports/timing_tables.hpp>
#include <firmly/reports/worst_case_findings.hpp>
#include <sstream>

namespace firmly::detail {
namespace {

/// Sets quantities side by side for as long as they fit a line.
void append_quantities(std::vector<std::string>& lines, const Violation& violation, bool whole) {
  constexpr std::size_t line_width = 96;
  std::string line;
  for (const auto* quantities : {&violation.counterexample, &violation.derived}) {
    for (const Quantity& quantity : *quantities) {
      const std::string text = quantity_text(quantity, whole);
      if (!line.empty() && display_width(line) + display_width(text) > line_width) {
        lines.push_back(line);
        line.clear();
      }
      line += (line.empty() ? "" : "   ") + text;
    }
  }
  if (!line.empty()) lines.push_back(line);
}

void append_lines(std::vector<std::string>& lines, std::string_view text) {
  std::istringstream stream(printable_lines(text));
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
}

bool is_stale_failure(const Check& check) { return check.known_failure && check.verdict == Verdict::holds; }

Finding finding_of_subject(const std::vector<const Check*>& failed) {
  Finding finding{.headline = headline_of(*failed.front()), .check = failed.front()};
  for (const auto& law : group_by(failed, &Check::law)) {
    if (law.name != finding.check->law) finding.other_laws.push_back(law.name);
  }
  if (!finding.other_laws.empty()) {
    finding.headline += " (and " + counted(std::ssize(finding.other_laws), "more law") + ")";
  }
  return finding;
}

}  // namespace

bool is_finding(const Check& check) {
  if (check.known_failure) return is_stale_failure(check);
  return (check.verdict == Verdict::violated) != check.expected;
}

bool is_excused(const Check& check) { return check.known_failure && check.verdict == Verdict::violated; }

bool is_finding(const Rate& rate) { return rate.verdict == Verdict::violated; }

bool is_finding(const Solution& solution) { return !solution.compared && !is_answer(solution); }

bool is_answer(const Solution& solution) {
  return solution.status == "optimal" || solution.status == "infeasible" || solution.status == "unbounded";
}

bool decides_a_law(const Document& document) {
  return std::ranges::any_of(document.checks, [](const Check& check) {
    return check.verdict == Verdict::holds || check.verdict == Verdict::violated;
  });
}

std::int64_t count_findings(const Document& document) { return std::ssize(findings_of(document)); }

std::vector<Finding> findings_of(const Document& document) {
  std::vector<Finding> findings;
  const auto failed =
      those_of(document.checks, [](const Check& check) { return is_finding(check) && !check.known_failure; });
  for (const auto& subject : group_by(failed, &Check::subject)) {
    findings.push_back(finding_of_subject(subject.items));
  }
  for (const Check* check : those_of(document.checks, is_stale_failure))
    findings.push_back(finding_of_subject({check}));
  for (const Rate& rate : document.rates) {
    const auto tells_the_same = [&](const Check* check) {
      return check->subject == rate.method && check->law == rate.law;
    };
    if (is_finding(rate) && std::ranges::none_of(failed, tells_the_same))
      findings.push_back(finding_of(rate));
  }
  for (const WorstCase& row : document.worst_cases) {
    if (is_finding(row)) findings.push_back(finding_of(row));
  }
  for (const Solution& solution : document.solutions) {
    if (is_finding(solution)) findings.push_back(finding_of(solution));
  }
  const auto slower = those_of(document.timings, [](const Timing& timing) { return is_finding(timing); });
  for (const auto& kernel : group_by(slower, &Timing::kernel)) findings.push_back(finding_of(kernel.items));
  return findings;
}

std::vector<Finding> known_failures_of(const Document& document) {
  std::vector<Finding> failures;
  for (const auto& subject : group_by(those_of(document.checks, is_excused), &Check::subject))
    failures.push_back(finding_of_subject(subject.items));
  return failures;
}

std::string headline_of(const Check& check) {
  if (is_excused(check)) return fmt::format("known failure: {} violates {}", check.subject, check.law);
  if (is_stale_failure(check))
    return fmt::format("{} obeys {}, which is listed as a known failure", check.subject, check.law);
  if (!check.expected) return check.subject + " violates " + check.law;
  return fmt::format("the false claim {} was {} by {}", check.subject, outcome_of(check), check.law);
}

Finding finding_of(const Rate& rate) {
  return {.headline = fmt::format("{} violates {} on {}", rate.method, rate.law, rate.problem),
          .explanation = fmt::format("{}{}the run reaches {} times the bound", rate.statement,
                                     rate.statement.empty() ? "" : "\n", rounded_text(rate.tightness, 6))};
}

Finding finding_of(const Solution& solution) {
  if (solution.status == "not-optimal") {
    return {.headline = fmt::format("{} is not optimal for {}", solution.method, solution.problem),
            .explanation = solution.reason};
  }
  return {.headline = fmt::format("{} reached no answer on {}", solution.method, solution.problem),
          .explanation = fmt::format("{} after {}: primal residual {}, dual residual {}, gap {}",
                                     solution.status, counted(solution.iterations, "iteration"),
                                     rounded_text(solution.primal_residual, 2),
                                     rounded_text(solution.dual_residual, 2), rounded_text(solution.gap, 2))};
}

std::string quantity_text(const Quantity& quantity, bool whole) {
  const auto* number = std::get_if<double>(&quantity.value);
  return printable(quantity.name) + " = " +
         (number != nullptr ? exact_text(*number)
                            : vector_text(std::get<std::vector<double>>(quantity.value), whole));
}

std::string sides_text(const Sides& sides) {
  int digits = 6;
  while (digits < 17 && sides.left != sides.right &&
         rounded_text(sides.left, digits - 1) == rounded_text(sides.right, digits - 1)) {
    ++digits;
  }
  return fmt::format("left {}, right {}: off by {}, where rounding explains {}",
                     rounded_text(sides.left, digits), rounded_text(sides.right, digits),
                     rounded_text(sides.excess), rounded_text(sides.radius, 2));
}

std::string excuse_text(double accuracy) {
  return "only a declared accuracy of " + upper_bound_text(accuracy) + " or coarser would excuse this";
}

std::vector<std::string> evidence_lines(const Check& check, bool whole) {
  std::vector<std::string> lines;
  append_lines(lines, check.statement);
  append_lines(lines, check.reason);
  if (!check.violation) return lines;
  const Violation& violation = *check.violation;
  if (!violation.instance.empty()) {
    lines.push_back(printable(fmt::format("on {}", fmt::join(violation.instance, " and "))));
  }
  append_quantities(lines, violation, whole);
  if (violation.sides) lines.push_back(sides_text(*violation.sides));
  append_lines(lines, violation.message);
  if (violation.excusing_accuracy) lines.push_back(excuse_text(*violation.excusing_accuracy));
  if (!violation.replay.empty()) lines.push_back("replay: " + printable(violation.replay));
  return lines;
}

std::string_view outcome_of(const Check& check) {
  if (is_excused(check)) return "known to fail";
  if (is_stale_failure(check)) return "no longer failing";
  if (!check.expected) return to_string(check.verdict);
  return check.verdict == Verdict::violated ? "refuted" : "not refuted";
}

std::string tally_text(const std::vector<const Check*>& checks) {
  std::vector<std::string> parts;
  for (const std::string_view outcome : {"holds", "refuted", "violated", "not refuted", "no longer failing",
                                         "known to fail", "inconclusive", "skipped"}) {
    const auto count =
        std::ranges::count_if(checks, [&](const Check* check) { return outcome_of(*check) == outcome; });
    if (count == 0) continue;
    parts.push_back(
        fmt::format("{} {}", count_text(count), outcome == "holds" && count > 1 ? "hold" : outcome));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string conclusion_text(const Document& document) {
  if (const auto findings = count_findings(document); findings > 0) return counted(findings, "finding");
  const auto decided = [](const auto& item) {
    return item.verdict == Verdict::holds || item.verdict == Verdict::violated;
  };
  const bool something = std::ranges::any_of(document.checks, decided) ||
                         std::ranges::any_of(document.rates, decided) || !document.solutions.empty() ||
                         !document.timings.empty() || !document.worst_cases.empty() ||
                         !document.tunings.empty();
  return something ? "No findings" : "Nothing was decided";
}

std::string coverage_text(const Document& document) {
  std::vector<std::string> parts;
  if (!document.checks.empty()) {
    parts.push_back(fmt::format("{} on {} ({})", counted(std::ssize(document.checks), "check"),
                                counted(std::ssize(group_by(document.checks, &Check::subject)), "subject"),
                                tally_text(those_of(document.checks, [](const Check&) { return true; }))));
  }
  if (!document.rates.empty()) parts.push_back(counted(std::ssize(document.rates), "rate"));
  if (!document.worst_cases.empty()) parts.push_back(counted(std::ssize(document.worst_cases), "worst case"));
  if (!document.tunings.empty()) parts.push_back(counted(std::ssize(document.tunings), "tuning"));
  if (!document.solutions.empty()) parts.push_back(counted(std::ssize(document.solutions), "solve"));
  if (!document.timings.empty()) parts.push_back(counted(std::ssize(document.timings), "timing"));
  return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace firmly::detail
