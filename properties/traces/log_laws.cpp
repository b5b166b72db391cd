#include <firmly/properties/traces/log_laws.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/theory/catalogue/entry.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// A θ-averaged map, applied m times, is averaged with this constant. With 1/m it gives θ back.
double theta_of_power(double theta, double m) {
  return theta >= 1 ? theta : m * theta / (1 + (m - 1) * theta);
}

class LogAuditor {
 public:
  LogAuditor(const IterateLog& log, const LogClaims& claims, std::stop_token stop)
      : log_(log),
        theta_(theta_of_power(claims.averaged, static_cast<double>(log.stride))),
        contraction_(claims.contraction),
        stop_(std::move(stop)) {
    steps_.reserve(static_cast<std::size_t>(log.size()));
    steps_.emplace_back();
    for (Index k = 1; k < log.size(); ++k)
      steps_.push_back(norm(log.at(k).widened(log.step_error(k)) - log.at(k - 1)));
  }

  LogAudit run() {
    LogAudit audit{.laws = {finite_output(), averagedness(), residual_monotonicity(), fejer_monotonicity(),
                            residual_summability(), km_rate()}};
    if (contraction_) {
      const double factor = *contraction_;
      audit.laws.push_back(lipschitz_continuity(factor));
      audit.laws.push_back(log_.solution ? linear_distance(factor, *log_.solution) : linear_steps(factor));
    }
    audit.least_lipschitz = least_lipschitz_;
    audit.least_theta = theta_of_power(least_theta_, 1 / static_cast<double>(log_.stride));
    return audit;
  }

 private:
  /// ‖Tzₖ₋₁ − zₖ₋₁‖.
  Real step(Index k) const { return steps_[static_cast<std::size_t>(k)]; }
  /// (1 − θ)/θ.
  Real firmness() const { return (1 - Real(theta_)) / theta_; }

  LawOnLog skipped(const LogLaw& law) const {
    return {.check = {.law = law.name,
                      .statement = law.statement,
                      .reason = log_.solution ? "needs θ < 1" : "needs a fixed point, from --solution"}};
  }

  LawOnLog finite_output() const {
    LawOnLog result{.check = {.law = "finite-output",
                              .statement = "every iterate is finite",
                              .verdict = Verdict::holds,
                              .cases = log_.size(),
                              .attempted = log_.size()}};
    if (log_.breakdown.empty()) return result;
    const Index k = log_.size();
    result.first_broken = log_.iteration(k);
    result.check.verdict = Verdict::violated;
    result.check.reason = "first broken at " + place_in(log_, k);
    const Vector last = log_.iterates.col(k - 1);
    result.check.violation = {.counterexample = {{"iteration", static_cast<double>(log_.iteration(k))}},
                              .derived = {{"z" + std::to_string(log_.iteration(k - 1)),
                                           std::vector<double>(last.begin(), last.end())}},
                              .message = log_.breakdown};
    return result;
  }

  /// What the errors of zᵢ, zⱼ and their images add up to, with the rounding of norms of this size.
  double pair_radius(Index i, Index j, double size) const {
    return log_.radius(i) + log_.radius(j) + log_.radius(i + 1) + log_.radius(j + 1) +
           log_.step_error(i + 1) + log_.step_error(j + 1) +
           static_cast<double>(log_.iterates.rows() + 4) * ulp * size + underflow;
  }

  /// For d = zⱼ − zᵢ and e = d − (Tzⱼ − Tzᵢ) the law is ‖e − θd‖ ≤ θ‖d‖, which is linear in the errors.
  LogCase averaged_pair(Index i, Index j) {
    const Matrix& z = log_.iterates;
    double apart = 0;
    double along = 0;
    double turned = 0;
    double rest = 0;
    for (Index row = 0; row < z.rows(); ++row) {
      const double d = z(row, j) - z(row, i);
      const double e = d - (z(row, j + 1) - z(row, i + 1));
      apart += d * d;
      along += d * e;
      turned += e * e;
      rest += (e - theta_ * d) * (e - theta_ * d);
    }
    const double length = std::sqrt(apart);
    const double radius = pair_radius(i, j, length + std::sqrt(turned));
    // ‖e − θd‖ ≤ θ‖d‖ + radius, solved for θ.
    const double needed = turned - radius * radius;
    const double offered = 2 * (along + radius * length);
    if (needed > 0 && std::isfinite(needed + offered))
      least_theta_ = std::max(least_theta_, offered > 0 ? needed / offered : infinity);
    return {.left = {std::sqrt(rest), radius}, .right = theta_ * length, .earlier = i};
  }

  LogCase contracted_pair(Index i, Index j, double factor) {
    const Matrix& z = log_.iterates;
    const double before = (z.col(j) - z.col(i)).norm();
    const double after = (z.col(j + 1) - z.col(i + 1)).norm();
    const double radius = pair_radius(i, j, before + after);
    if (before > 0 && std::isfinite(radius))
      least_lipschitz_ = std::max(least_lipschitz_, (after - radius) / before);
    return {.left = {after, radius}, .right = factor * before, .earlier = i};
  }

  /// All pairs of the first iterates. A later one meets the first, its nearest, and others at doubling
  /// distances.
  template <class CaseOfPair>
  LawOnLog on_pairs(const LogLaw& law, const CaseOfPair& pair) const {
    constexpr Index nearest = 4;
    const auto in_full = static_cast<Index>(std::sqrt(2e8 / static_cast<double>(log_.iterates.rows() + 50)));
    LogTally tally(law, log_);
    for (Index j = 1; j + 1 < log_.size() && !stop_.stop_requested(); ++j) {
      for (Index lag = 1; lag < j; lag += j <= in_full || lag < nearest ? 1 : lag)
        tally.add(j + 1, pair(j - lag, j));
      tally.add(j + 1, pair(0, j));
    }
    return tally.finish();
  }

  LawOnLog averagedness() {
    static const LogLaw law{"averagedness", "‖(zⱼ₊₁ − zᵢ₊₁) − (1 − θ)(zⱼ − zᵢ)‖ ≤ θ‖zⱼ − zᵢ‖",
                            "left side, for the worst i"};
    return on_pairs(law, [&](Index i, Index j) { return averaged_pair(i, j); });
  }

  LawOnLog lipschitz_continuity(double factor) {
    static const LogLaw law{"lipschitz", "‖zⱼ₊₁ − zᵢ₊₁‖ ≤ L‖zⱼ − zᵢ‖", "left side, for the worst i"};
    return on_pairs(law, [&](Index i, Index j) { return contracted_pair(i, j, factor); });
  }

  /// Each step is held to the shortest before it, so that a slow growth cannot hide in the digits.
  LawOnLog residual_monotonicity() const {
    static const LogLaw law{"residual-monotonicity", "‖zₖ₊₁ − zₖ‖ ≤ ‖zᵢ₊₁ − zᵢ‖  for i < k",
                            "step ‖zₖ − zₖ₋₁‖", true};
    LogTally tally(law, log_);
    Index shortest = 1;
    double drift = 0;  // The error of a step can lengthen the next by twice as much.
    for (Index k = 2; k < log_.size(); ++k) {
      drift += 2 * log_.step_error(k - 1);
      const Real allowed(step(shortest).value, step(shortest).radius + drift);
      tally.add(k, {.left = step(k), .right = allowed, .earlier = shortest - 1});
      if (step(k).value + step(k).radius <= allowed.value + allowed.radius) {
        shortest = k;
        drift = 0;
      }
    }
    return tally.finish();
  }

  LawOnLog fejer_monotonicity() const {
    static const LogLaw law{"fejer-monotonicity", "‖zₖ − z*‖² + ((1 − θ)/θ)‖zₖ − zₖ₋₁‖² ≤ ‖zₖ₋₁ − z*‖²",
                            "‖zₖ − z*‖² + ((1 − θ)/θ)‖zₖ − zₖ₋₁‖²"};
    if (!log_.solution) return skipped(law);
    const Point centre = log_.solution->exact();
    LogTally tally(law, log_);
    for (Index k = 1; k < log_.size(); ++k) {
      // The two sides differ by a term that is linear in z*, with the slope 2(zₖ − zₖ₋₁).
      tally.add(k, {.left = squared_norm(log_.at(k).widened(log_.step_error(k)) - centre) +
                            firmness() * square(step(k)),
                    .right = squared_norm(log_.at(k - 1) - centre),
                    .solution_radius = 2 * (step(k).value + step(k).radius) * log_.solution->radius()});
    }
    return tally.finish();
  }

  /// The case left ≤ factor·‖z₀ − z*‖².
  LogCase within_share_of_start(Real left, Real factor, const Point& solution) const {
    const Real distance = norm(log_.at(0) - solution.exact());
    const double error = solution.radius();
    return {.left = left,
            .right = factor * square(distance),
            .solution_radius = factor.value * error * (2 * (distance.value + distance.radius) + error)};
  }

  LawOnLog residual_summability() const {
    static const LogLaw law{"residual-summability", "Σ‖zₖ − zₖ₋₁‖² ≤ (θ/(1 − θ))‖z₀ − z*‖²",
                            "sum of squared steps"};
    if (!log_.solution || theta_ >= 1) return skipped(law);
    LogTally tally(law, log_);
    Real sum;
    for (Index k = 1; k < log_.size(); ++k) {
      sum = sum + square(step(k));
      tally.add(k, within_share_of_start(sum, 1 / firmness(), *log_.solution));
      // The sum telescopes in ‖zₖ − z*‖², which the error of this step may have raised.
      const Real distance = norm(log_.at(k) - *log_.solution);
      sum.radius += 2 * log_.step_error(k) * (distance.value + distance.radius) / firmness().value;
    }
    return tally.finish();
  }

  LawOnLog km_rate() const {
    static const LogLaw law{"km-rate", "‖zₖ − zₖ₋₁‖² ≤ θ‖z₀ − z*‖²/(k(1 − θ))", "squared step ‖zₖ − zₖ₋₁‖²"};
    if (!log_.solution || theta_ >= 1) return skipped(law);
    LogTally tally(law, log_);
    double drift = 0;  // From the exact run: a nonexpansive map passes errors on without growth.
    for (Index k = 1; k < log_.size(); ++k) {
      const Real exact_step(step(k).value, step(k).radius + 2 * drift);
      tally.add(k, within_share_of_start(square(exact_step), 1 / (firmness() * static_cast<double>(k)),
                                         *log_.solution));
      drift += log_.step_error(k);
    }
    return tally.finish();
  }

  LawOnLog linear_distance(double factor, const Point& solution) const {
    static const LogLaw law{"linear-rate", "‖zₖ − z*‖ ≤ Lᵏ‖z₀ − z*‖", "distance ‖zₖ − z*‖", true};
    LogTally tally(law, log_);
    Real allowed = norm(log_.at(0) - solution.exact());
    for (Index k = 1; k < log_.size(); ++k) {
      allowed = factor * allowed + Real(0, log_.step_error(k));
      tally.add(k, {.left = norm(log_.at(k) - solution.exact()),
                    .right = allowed,
                    .solution_radius = 2 * solution.radius()});
    }
    return tally.finish();
  }

  LawOnLog linear_steps(double factor) const {
    static const LogLaw law{"linear-rate", "‖zₖ₊₁ − zₖ‖ ≤ Lᵏ‖z₁ − z₀‖", "step ‖zₖ − zₖ₋₁‖", true};
    LogTally tally(law, log_);
    Real allowed = log_.size() > 1 ? step(1) : Real();
    for (Index k = 2; k < log_.size(); ++k) {
      allowed = factor * allowed + Real(0, 2 * log_.step_error(k - 1));
      tally.add(k, {.left = step(k), .right = allowed});
    }
    return tally.finish();
  }

  /// The norm of a vector whose squares vanish.
  static constexpr double underflow = 1e-150;

  const IterateLog& log_;
  double theta_;
  std::optional<double> contraction_;
  std::stop_token stop_;
  std::vector<Real> steps_;
  double least_theta_ = 0;
  double least_lipschitz_ = 0;
};

std::string least_constant_text(const std::string& symbol, double least, double claimed) {
  int digits = 6;
  while (digits < 17 && least > claimed && rounded_text(least, digits) == rounded_text(claimed, digits))
    ++digits;
  return "the least " + symbol + " that fits is " + rounded_text(least, digits);
}

}  // namespace

LogAudit audit_log(const IterateLog& log, const LogClaims& claims, const std::stop_token& stop) {
  return LogAuditor(log, claims, stop).run();
}

Document audit_document(LogAudit audit, const std::string& subject, const std::string& problem,
                        const LogClaims& claims) {
  Document document;
  Profile profile{.subject = subject};
  for (LawOnLog& law : audit.laws) {
    Check& check = law.check;
    check.subject = subject;
    const bool decided = check.verdict == Verdict::holds || check.verdict == Verdict::violated;
    if (check.law == "averagedness" && decided) {
      add_reason(check, audit.least_theta > 1 ? "no θ fits: the map is not even nonexpansive"
                                              : least_constant_text("θ", audit.least_theta, claims.averaged));
      if (std::isfinite(audit.least_theta))
        profile.constants.push_back(
            {.name = "averaged", .claimed = claims.averaged, .best = audit.least_theta});
    }
    if (check.law == "lipschitz" && decided) {
      add_reason(check, least_constant_text("L", audit.least_lipschitz, claims.contraction.value_or(1)));
      profile.constants.push_back(
          {.name = "lipschitz", .claimed = claims.contraction, .best = audit.least_lipschitz});
    }
    if (law.rate.iterations.empty()) continue;
    law.rate.method = subject;
    law.rate.problem = problem;
    document.rates.push_back(std::move(law.rate));
  }
  if (!profile.constants.empty() || std::isinf(audit.least_theta))
    document.profiles.push_back(std::move(profile));
  const auto earliest = std::ranges::min_element(
      audit.laws, {}, [](const LawOnLog& law) { return law.first_broken.value_or(INT64_MAX); });
  std::rotate(audit.laws.begin(), earliest, earliest + 1);
  document.checks.reserve(audit.laws.size());
  for (LawOnLog& law : audit.laws) document.checks.push_back(std::move(law.check));
  return document;
}

}  // namespace firmly::detail
