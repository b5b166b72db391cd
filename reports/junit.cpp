#include <fmt/format.h>

#include <cmath>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/junit.hpp>
#include <firmly/reports/text.hpp>
#include <firmly/reports/timing_tables.hpp>
#include <firmly/reports/worst_case_findings.hpp>
#include <firmly/reports/worst_case_tables.hpp>

namespace firmly {
namespace detail {
namespace {

struct JunitCase {
  enum class Result { passed, failed, skipped };

  std::string suite;
  std::string name;
  Result result = Result::passed;
  std::string message;
  std::string evidence;
  double seconds = 0;
};

JunitCase skipped_case(JunitCase test, std::string_view verdict, std::string_view reason = {}) {
  test.result = JunitCase::Result::skipped;
  test.message = fmt::format("{}{}{}", verdict, reason.empty() ? "" : ": ", reason);
  return test;
}

JunitCase failed_case(JunitCase test, const Finding& finding) {
  test.result = JunitCase::Result::failed;
  test.message = finding.headline;
  test.evidence = finding.explanation;
  return test;
}

bool is_undecided(Verdict verdict) { return verdict == Verdict::skipped || verdict == Verdict::inconclusive; }

JunitCase junit_case(const Check& check) {
  JunitCase test{.suite = check.subject, .name = check.law};
  if (is_finding(check) || is_excused(check)) {
    test.result = is_excused(check) ? JunitCase::Result::skipped : JunitCase::Result::failed;
    test.message = headline_of(check);
    test.evidence = fmt::format("{}", fmt::join(evidence_lines(check), "\n"));
    return test;
  }
  return is_undecided(check.verdict) ? skipped_case(test, to_string(check.verdict), check.reason) : test;
}

JunitCase junit_case(const Rate& rate) {
  JunitCase test{.suite = "rates", .name = fmt::format("{} on {}: {}", rate.method, rate.problem, rate.law)};
  if (is_finding(rate)) return failed_case(test, finding_of(rate));
  return is_undecided(rate.verdict) ? skipped_case(test, to_string(rate.verdict)) : test;
}

JunitCase junit_case(const WorstCase& row) {
  const std::string conditions = conditions_text(row);
  JunitCase test{.suite = "worst-cases",
                 .name = fmt::format("{}: {} at N = {}{}{}", row.method, row.measure, row.iterations,
                                     conditions.empty() ? "" : ", ", conditions),
                 .seconds = std::isfinite(row.seconds) ? row.seconds : 0};
  if (!is_finding(row)) {
    test.evidence = row.reason.empty() ? "" : reason_text(row);
    return test;
  }
  Finding finding = finding_of(row);
  if (finding.counterexample != nullptr) {
    const Excerpt instance = instance_excerpt(row, true);
    finding.explanation += '\n' + instance.lead;
    for (const auto& cells : instance.table.rows) {
      finding.explanation += '\n';
      for (std::size_t i = 0; i < cells.size(); ++i)
        finding.explanation += (i == 0 ? "" : ", ") + instance.table.columns[i].title + " " + cells[i].text;
    }
  }
  return failed_case(test, finding);
}

JunitCase junit_case(const Solution& solution) {
  JunitCase test{.suite = "solutions",
                 .name = solution.method + " on " + solution.problem,
                 .seconds = std::isfinite(solution.seconds) ? solution.seconds : 0};
  if (is_finding(solution)) return failed_case(test, finding_of(solution));
  return is_answer(solution) ? test
                             : skipped_case(test, solution.status,
                                            "no answer within a comparison" +
                                                (solution.reason.empty() ? "" : ": " + solution.reason));
}

JunitCase junit_case(const Timing& timing, const RatioChange& change) {
  JunitCase test{.suite = "timings", .name = case_text(timing) + " against " + timing.baseline};
  if (is_finding(timing)) return failed_case(test, finding_of(std::vector{&timing}));
  return change.outcome == "unsure" ? skipped_case(test, change.outcome, "noise may explain its growth")
                                    : test;
}

std::string junit_attribute(std::string_view text) { return escape_markup(printable(text)); }

template <class Cases>
std::string junit_counts(const Cases& cases) {
  const auto count = [&](JunitCase::Result result) {
    return those_of(cases, [&](const JunitCase& test) { return test.result == result; }).size();
  };
  return fmt::format(R"(tests="{}" failures="{}" errors="0" skipped="{}")", cases.size(),
                     count(JunitCase::Result::failed), count(JunitCase::Result::skipped));
}

std::string junit_element(const JunitCase& test) {
  const std::string start =
      fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.6f}")", junit_attribute(test.suite),
                  junit_attribute(test.name), test.seconds);
  if (test.result == JunitCase::Result::passed) {
    return test.evidence.empty() ? start + "/>\n"
                                 : fmt::format("{}>\n      <system-out>{}</system-out>\n    </testcase>\n",
                                               start, escape_markup(test.evidence));
  }
  return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", start,
                     test.result == JunitCase::Result::failed ? "failure" : "skipped",
                     junit_attribute(test.message), escape_markup(test.evidence));
}

}  // namespace
}  // namespace detail

std::string to_junit(const Document& document) {
  std::vector<detail::JunitCase> cases;
  const auto add = [&](const auto& items) {
    for (const auto& item : items) cases.push_back(detail::junit_case(item));
  };
  add(document.checks);
  add(document.rates);
  add(document.worst_cases);
  add(document.solutions);
  for (const Timing& timing : document.timings) {
    if (timing.change) cases.push_back(detail::junit_case(timing, *timing.change));
  }
  if (document.interrupted) {
    cases.push_back(detail::skipped_case({.suite = "firmly", .name = "the rest of the run"}, "interrupted"));
  }

  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  xml += fmt::format("<testsuites name=\"firmly\" {}>\n", detail::junit_counts(cases));
  for (const auto& suite : detail::group_by(cases, &detail::JunitCase::suite)) {
    xml += fmt::format("  <testsuite name=\"{}\" {}>\n", detail::junit_attribute(suite.name),
                       detail::junit_counts(suite.items));
    xml +=
        fmt::format("    <properties><property name=\"seed\" value=\"{}\"/></properties>\n", document.seed);
    for (const auto* test : suite.items) xml += detail::junit_element(*test);
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace firmly
