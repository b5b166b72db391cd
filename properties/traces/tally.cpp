#include <firmly/properties/laws/case.hpp>
#include <firmly/properties/rates/fit.hpp>
#include <firmly/properties/traces/tally.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// A case that is true for all values within the radii decides too, however large they are.
bool surely_holds(const Comparison& comparison) {
  const std::optional<Sides>& sides = comparison.sides();
  return sides && ((comparison.outcome() == Outcome::holds && sides->right > sides->radius) ||
                   -sides->excess > sides->radius);
}

}  // namespace

void add_reason(Check& check, const std::string& clause) {
  check.reason += (check.reason.empty() ? "" : "; ") + clause;
}

std::string place_in(const IterateLog& log, Index k) {
  const std::string iteration = "iteration " + std::to_string(log.iteration(k));
  return k < std::ssize(log.lines)
             ? iteration + " (line " + std::to_string(log.lines[static_cast<std::size_t>(k)]) + ")"
             : iteration;
}

void LogTally::add(Index k, const LogCase& c) {
  const Comparison comparison = c.left <= Real(c.right.value, c.right.radius + c.solution_radius);
  ++result_.check.attempted;
  const std::optional<Sides>& sides = comparison.sides();
  if (!sides) return;
  if (comparison.violated() || surely_holds(comparison)) ++result_.check.cases;
  if (c.solution_radius > 0) {
    const Comparison as_written = c.left <= c.right;
    cases_at_face_value_ += surely_holds(as_written) ? 1 : 0;
    fails_at_face_value_ = fails_at_face_value_ || as_written.violated();
  }
  if (current_ && current_->k != k) close_iterate(false);
  const Reading reading{k, sides->left, sides->right + sides->radius,
                        c.left.value > 10 * (c.left.radius + c.solution_radius)};
  if (!current_ || reading.ratio() > current_->ratio()) {
    current_ = reading;
    if (comparison.violated() && result_.first_broken.value_or(log_.iteration(k)) == log_.iteration(k))
      convict(k, c, *sides);
  }
}

void LogTally::convict(Index k, const LogCase& c, const Sides& sides) {
  Violation violation{.counterexample = {{"iteration", static_cast<double>(log_.iteration(k))}},
                      .sides = sides};
  std::vector<Index> shown{k - 1, k};
  if (c.earlier) shown = {*c.earlier, *c.earlier + 1, k - 1, k};
  shown.erase(std::unique(shown.begin(), shown.end()), shown.end());
  for (const Index i : shown)
    violation.derived.push_back(to_quantity("z" + std::to_string(log_.iteration(i)), log_.at(i)));
  result_.check.violation = std::move(violation);
  result_.check.reason = "first broken at " + place_in(log_, k);
  result_.first_broken = log_.iteration(k);
}

void LogTally::close_iterate(bool is_last) {
  if (!current_) return;
  const Reading now = *std::exchange(current_, std::nullopt);
  if (series_.empty() || now.ratio() > tightest_.ratio()) tightest_ = now;
  // Evenly spaced on a logarithmic axis.
  if (is_last || series_.empty() || now.k > series_.back().k + series_.back().k / 40 ||
      result_.first_broken == log_.iteration(now.k)) {
    series_.push_back(now);
  }
}

LawOnLog LogTally::finish() {
  close_iterate(true);
  Check& check = result_.check;
  check.law = law_.name;
  check.statement = law_.statement;
  if (!fails_at_face_value_) check.cases = std::max(check.cases, cases_at_face_value_);
  if (check.violation) {
    check.verdict = Verdict::violated;
  } else if (check.cases > 0) {
    check.verdict = Verdict::holds;
    if (fails_at_face_value_) check.reason = "as far as the digits of the solution can tell";
  } else if (check.attempted > 0) {
    check.verdict = Verdict::inconclusive;
    check.reason = fails_at_face_value_
                       ? "it fails for the solution as written, whose digits are too few to be sure"
                       : "the iterates move too little for their precision";
  } else {
    check.reason = "needs more iterates";
  }

  Rate& rate = result_.rate;
  rate = {.law = law_.name,
          .statement = law_.statement,
          .quantity = law_.quantity,
          .verdict = check.verdict,
          .tightness = tightest_.ratio()};
  const auto place = std::ranges::lower_bound(series_, tightest_.k, {}, &Reading::k);
  if (place != series_.end() && place->k != tightest_.k) series_.insert(place, tightest_);
  for (const Reading& reading : series_) {
    rate.iterations.push_back(static_cast<double>(log_.iteration(reading.k)));
    rate.observed.push_back(reading.observed);
    rate.bound.push_back(reading.bound);
  }
  if (law_.is_fitted) {
    // Where the digits run out, a run would seem to have ended.
    const auto clear =
        static_cast<std::size_t>(std::ranges::find(series_, false, &Reading::is_clear) - series_.begin());
    Rate head = rate;
    for (auto* series : {&head.iterations, &head.observed, &head.bound}) series->resize(clear);
    rate.decay = fit_decay(head);
  }
  return std::move(result_);
}

}  // namespace firmly::detail
