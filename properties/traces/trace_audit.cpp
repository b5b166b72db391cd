#include <firmly/properties/traces/log_laws.hpp>
#include <firmly/properties/traces/logging_slips.hpp>
#include <firmly/properties/traces/trace_audit.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <algorithm>
#include <cmath>
#include <functional>

namespace firmly::detail {
namespace {

bool breaks_an_inequality(const Check& check) { return check.violation && check.violation->sides; }

/// The iteration at which an inequality first breaks.
std::optional<std::int64_t> first_break(const LogAudit& audit) {
  std::int64_t first = INT64_MAX;
  for (const LawOnLog& law : audit.laws) {
    if (breaks_an_inequality(law.check)) first = std::min(first, law.first_broken.value_or(first));
  }
  return first < INT64_MAX ? std::optional(first) : std::nullopt;
}

/// The error of a step that shows in the steps from iterate `broken` on, if these lie three decades below the
/// earlier ones and neither fall nor grow steadily; otherwise 0. It is at most what single precision leaves
/// when ten of its bits cancel.
double noise_floor(const IterateLog& log, Index broken) {
  double longest_before = 0;
  double largest = safe_norm(log.iterates.col(0));
  std::vector<double> late;
  for (Index k = 1; k < log.size(); ++k) {
    const double step = safe_norm(log.iterates.col(k) - log.iterates.col(k - 1));
    largest = std::max(largest, safe_norm(log.iterates.col(k)));
    if (k + 1 < broken) {
      longest_before = std::max(longest_before, step);
    } else if (step > 0) {
      late.push_back(step);
    }
  }
  if (late.empty() || std::ranges::max(late) > 1e-3 * longest_before) return 0;
  late.erase(late.begin(), late.begin() + std::ssize(late) / 2);
  const bool is_steady = std::ranges::adjacent_find(late, std::less_equal()) == late.end() ||
                         std::ranges::adjacent_find(late, std::greater_equal()) == late.end();
  if (is_steady && late.size() > 5) return 0;
  return std::min(4 * std::ranges::max(late), 0x1p-14 * largest);
}

/// Repeats the audit with the noise that the end of the run shows, if its first break lies there.
void excuse_noise_floor(LogAudit& audit, LoggedTrace& trace, const LogClaims& claims,
                        const std::stop_token& stop) {
  const std::optional<std::int64_t> broken = first_break(audit);
  if (!broken) return;
  const double noise = noise_floor(trace.log, (*broken - trace.log.first) / trace.log.stride);
  if (noise == 0) return;
  IterateLog noisy = trace.log;
  for (std::size_t k = 1; k < noisy.step_errors.size(); ++k) noisy.step_errors[k] += noise;
  // The errors of many steps have gathered in the solution.
  if (noisy.solution) noisy.solution = noisy.solution->widened(100 * noise);
  LogAudit again = audit_log(noisy, claims, stop);
  if (first_break(again) == broken) return;
  for (std::size_t i = 0; i < again.laws.size(); ++i) {
    if (audit.laws[i].first_broken && !again.laws[i].first_broken)
      add_reason(again.laws[i].check, "down to the noise floor");
  }
  audit = std::move(again);
  trace.notes.push_back(
      "from about iteration " + std::to_string(*broken) +
      " the steps are lost in noise, as of single precision, so each is allowed an error of " +
      rounded_text(noise, 2) + " (--accuracy sets the allowance instead)");
}

/// The least accuracy of two digits, from 1e-16 to 0.99, at which no inequality breaks.
std::optional<double> least_excusing_accuracy(LoggedTrace trace, const LogClaims& claims,
                                              const std::stop_token& stop) {
  constexpr int in_a_decade = 90;
  constexpr int count = 16 * in_a_decade;
  const auto accuracy = [](int index) {
    const int decade = index / in_a_decade;
    return (10 + index % in_a_decade) / std::pow(10.0, 17 - decade);
  };
  int low = 0;
  int high = count;
  while (low < high && !stop.stop_requested()) {
    const int middle = (low + high) / 2;
    declare_accuracy(trace, accuracy(middle));
    if (first_break(audit_log(trace.log, claims, stop))) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return high < count && !stop.stop_requested() ? std::optional(accuracy(high)) : std::nullopt;
}

/// What else than a fault of the solver may lie behind a violation.
void advise_on_violations(LogAudit& audit, const LoggedTrace& trace, const LogClaims& claims,
                          const std::stop_token& stop) {
  const std::optional<double> accuracy = least_excusing_accuracy(trace, claims, stop);
  std::string advice = "if the numbers were rounded, --digits says to how many";
  if (accuracy)
    advice += "; if the steps or the solution are inexact, the least that excuses the log is --accuracy " +
              rounded_text(*accuracy, 2);
  if (looks_transposed(trace.log.iterates))
    advice =
        "the file looks transposed: its columns settle as iterates do, but each row must be one iterate\n" +
        advice;
  for (LawOnLog& law : audit.laws) {
    std::optional<Violation>& violation = law.check.violation;
    if (violation && violation->sides) violation->message = advice;
  }
}

}  // namespace

Document audit_trace(LoggedTrace& trace, const std::string& name, double theta, const TraceOptions& options) {
  const LogClaims claims{.averaged = theta};
  const std::stop_token& stop = options.table.stop;
  LogAudit audit = audit_log(trace.log, claims, stop);
  if (!options.accuracy) excuse_noise_floor(audit, trace, claims, stop);
  if (first_break(audit)) advise_on_violations(audit, trace, claims, stop);

  Document found = audit_document(std::move(audit), name, "its iterates", claims);
  for (Check& check : found.checks) {
    if (check.verdict == Verdict::inconclusive && !options.digits && trace.is_decimal)
      add_reason(check, "print more digits, or vouch for them with --digits");
  }
  for (Profile& profile : found.profiles) {
    profile.instance =
        std::to_string(trace.log.size()) + " iterates of length " + std::to_string(trace.log.iterates.rows());
    for (const std::string& note : trace.notes) profile.instance += "; " + note;
  }
  return found;
}

}  // namespace firmly::detail
