#include <fmt/format.h>

#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>

namespace firmly::detail {
namespace {

void add_entry(Page& page, std::string_view label, std::string_view text, std::string_view css_class = {}) {
  if (text.empty()) return;
  page.element("dt", label);
  page.element("dd", text, css_class);
}

void add_quantities(Page& page, std::string_view label, const std::vector<Quantity>& quantities) {
  if (quantities.empty()) return;
  page.element("dt", label);
  const auto entry = page.open("dd", "quantities");
  for (const Quantity& quantity : quantities) page.element("code", quantity_text(quantity));
}

void add_finding(Page& page, const Finding& finding, std::string_view css_class) {
  const auto article = page.open("article", css_class);
  page.element("h3", finding.headline);
  if (!finding.explanation.empty()) page.element("p", finding.explanation, "lines");
  if (finding.check != nullptr) add_evidence(page, *finding.check);
  if (finding.counterexample != nullptr) add_counterexample(page, *finding.counterexample);
  if (finding.other_laws.empty()) return;
  const auto list = page.open("dl");
  add_entry(page, "Also", fmt::format("{}", fmt::join(finding.other_laws, ", ")));
}

}  // namespace

void add_evidence(Page& page, const Check& check) {
  if (!check.statement.empty()) page.element("p", check.statement, "statement");
  const auto list = page.open("dl");
  add_entry(page, "Reason", check.reason);
  if (!check.violation) return;
  const Violation& violation = *check.violation;
  add_entry(page, "Instance", fmt::format("{}", fmt::join(violation.instance, " and ")), "code");
  add_quantities(page, "Input", violation.counterexample);
  add_quantities(page, "Computed", violation.derived);
  if (violation.sides) add_entry(page, "Sides", sides_text(*violation.sides));
  add_entry(page, "Message", violation.message);
  if (violation.excusing_accuracy) add_entry(page, "Accuracy", excuse_text(*violation.excusing_accuracy));
  add_entry(page, "Replay", violation.replay, "code");
}

void add_findings(Page& page, const Document& document) {
  if (const auto findings = findings_of(document); !findings.empty()) {
    const auto section = page.section("findings", "Findings");
    for (const Finding& finding : findings) add_finding(page, finding, "finding");
  }
  if (const auto failures = known_failures_of(document); !failures.empty()) {
    const auto section = page.section("known-failures", "Known failures");
    page.element("p", "These violations are real. They are listed as known, so they are not findings.");
    for (const Finding& failure : failures) add_finding(page, failure, "finding excused");
  }
}

}  // namespace firmly::detail
