#include <firmly/algorithms/own_encoding.hpp>
#include <firmly/properties/assessment.hpp>
#include <firmly/properties/own_law.hpp>
#include <firmly/properties/rates/method_properties.hpp>
#include <firmly/properties/rates/observe.hpp>
#include <firmly/properties/subjects/replay_file.hpp>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/reports/terminal.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <ostream>

namespace firmly {
namespace {

/// The options that find a violation again, as they are written in C++.
std::string replaying_options(const Check& check, const Violation& violation, const VerifyOptions& options) {
  // A failed call may have turned up under any law that ran.
  const std::string laws = check.law == "finite-output" ? "" : fmt::format(".laws = {{\"{}\"}}, ", check.law);
  const std::string stored = options.replay.empty() ? "" : fmt::format(".replay = \"{}\", ", options.replay);
  const auto cases = violation.found_within ? violation.found_within : options.run.cases;
  return fmt::format("with the options {{{}{}{}.run = {{.seed = {}{}}}}}", laws, stored,
                     options.against ? ".against = …, " : "", options.run.seed,
                     cases ? fmt::format(", .cases = {}", *cases) : "");
}

Assessment assessment_of(std::vector<Check> checks, const VerifyOptions& options) {
  Assessment assessment{new_document(options.run.seed)};
  for (Check& check : checks) {
    if (check.violation) check.violation->replay = replaying_options(check, *check.violation, options);
  }
  assessment.document.checks = std::move(checks);
  assessment.document.interrupted = options.run.stop.stop_requested();
  return assessment;
}

}  // namespace

Assessment::operator bool() const {
  return !document.interrupted && !has_findings(document) &&
         (detail::decides_a_law(document) || !document.worst_cases.empty());
}

void Assessment::save_failures(const std::filesystem::path& path) const {
  if (std::ranges::none_of(document.checks, [](const Check& check) { return check.violation.has_value(); }))
    return;
  detail::OutputFile(path).write(detail::to_replay_file(document.checks, path));
}

std::ostream& operator<<(std::ostream& out, const Assessment& assessment) {
  return out << '\n' << to_terminal(assessment.document);
}

Assessment obeys_its_laws(const Subject& subject, const VerifyOptions& options) {
  return assessment_of(verify(subject, options), options);
}

Assessment obeys(const Subject& subject, const OwnLaw& law, const VerifyOptions& options) {
  detail::require(!options.against, "{} is a law of one subject, and takes no reference", law.name);
  return assessment_of(detail::run_selected({detail::own_law_property(subject, law)}, options), options);
}

Assessment obeys_its_laws(const OwnMethod& method, const VerifyOptions& options) {
  detail::require(!options.against, "{} is a method, and takes no reference", method.name);
  detail::Method row = detail::to_method(method, true);
  VerifyOptions on_this_thread = options;
  on_this_thread.run.jobs = 1;
  Assessment assessment =
      assessment_of(detail::run_selected(detail::own_method_properties(row), on_this_thread), options);

  row.laws.clear();
  for (Check& check : assessment.document.checks) {
    // The accuracy in question is that of the catalogue's parts, which the method's author does not declare.
    if (check.violation) check.violation->excusing_accuracy.reset();
    if (check.verdict == Verdict::holds && options.run.cases != 0) row.laws.push_back(check.law);
  }
  assessment.document.rates =
      detail::observe_rates_of(row, {.seed = options.run.seed, .stop = options.run.stop});
  assessment.document.interrupted = options.run.stop.stop_requested();
  return assessment;
}

}  // namespace firmly
