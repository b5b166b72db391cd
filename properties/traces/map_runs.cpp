#include <firmly/properties/traces/log_laws.hpp>
#include <firmly/properties/traces/map_runs.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

constexpr Index dimension_of_a_free_map = 5;
constexpr double most_logged_entries = 1e8;

bool is_within_range(const Subject& map, const Vector& x) {
  return x.lpNorm<Eigen::Infinity>() <= map.accuracy().max_abs;
}

/// The run of (1 − weight)I + weight·T.
IterateLog run_of_map(const Subject& map, Point z, double weight, const MapRunOptions& options) {
  Scrutiny scrutiny;
  const Probe probe(map, scrutiny);
  IterateLog log{.step_errors = {0}, .solution = options.solution};
  std::vector<double> entries(z.value().begin(), z.value().end());
  try {
    for (std::int64_t k = 0;
         k < options.iterations && is_within_range(map, z.value()) && !options.stop.stop_requested(); ++k) {
      // The answer is off by one radius from the exact one at an input that is off by another.
      const Point answer = probe.ask(Oracle::apply, z);
      const Point image = answer.widened(answer.radius());
      if (!image.is_finite()) break;
      const Point next = weight == 1 ? image : mix(z, image, weight);
      log.step_errors.push_back(next.radius());
      entries.insert(entries.end(), next.value().begin(), next.value().end());
      z = next.exact();
    }
  } catch (const OracleFailure& failure) {
    log.breakdown = failure.what();
  } catch (const SubjectUnavailable&) {
    // What it answered until then still counts.
  }
  log.radii.resize(log.step_errors.size());
  log.iterates = Eigen::Map<const Matrix>(entries.data(), z.size(), std::ssize(log.radii));
  return log;
}

/// Whether one run says more about a law than another: by an earlier violation, a verdict, or its tightness.
bool tells_more(const LawOnLog& one, const LawOnLog& other) {
  const auto rank = [](const LawOnLog& law) {
    return std::tuple(-law.first_broken.value_or(INT64_MAX), law.check.cases > 0, law.check.attempted > 0,
                      law.rate.tightness);
  };
  return rank(one) > rank(other);
}

void join_audits(LogAudit& all, LogAudit run) {
  all.least_theta = std::max(all.least_theta, run.least_theta);
  all.least_lipschitz = std::max(all.least_lipschitz, run.least_lipschitz);
  for (std::size_t i = 0; i < run.laws.size(); ++i) {
    if (i == all.laws.size()) {
      all.laws.push_back(std::move(run.laws[i]));
      continue;
    }
    if (tells_more(run.laws[i], all.laws[i])) std::swap(run.laws[i], all.laws[i]);
    all.laws[i].check.cases += run.laws[i].check.cases;
    all.laws[i].check.attempted += run.laws[i].check.attempted;
  }
}

/// A law that the claims support, but for which every run was too short, was asked for and not decided.
void explain_short_runs(LogAudit& all, const std::string& cause) {
  for (LawOnLog& law : all.laws) {
    if (law.check.verdict != Verdict::skipped || law.rate.law.empty()) continue;
    law.check.verdict = Verdict::inconclusive;
    law.check.reason = cause;
  }
}

Comparison steps_never_grow(const Probe& map, const Case& c) {
  constexpr int steps = 5;
  Comparison all;
  Point p = c.x;
  Point image = map.apply(p);
  for (int k = 0; k < steps && image.is_finite() && !all.violated(); ++k) {
    map.show("p", p);
    // The run goes on from the answer as it came, whose error can lengthen the next step by twice as much.
    const Real before = norm(image - p) + Real(0, 2 * image.radius());
    p = map.show("Tp", image.exact());
    image = map.show("TTp", map.apply(p));
    all = std::move(all) & (norm(image - p) <= before);
  }
  return all;
}

}  // namespace

Document audit_map(const Subject& map, const MapRunOptions& options) {
  require(map.kind() == Kind::map,
          "{} is of the kind {}, and only a map can be iterated; firmly verify checks the others", map.name(),
          to_string(map.kind()));
  const std::optional<double> averaged = options.averaged ? options.averaged : map.claims().averaged;
  const double lipschitz = map.claims().lipschitz.value_or(infinity);
  require(averaged.value_or(2) <= 1 || lipschitz <= 1,
          "{} must claim averaged, or lipschitz at most 1, for any rate to hold; or give --averaged",
          map.name());
  // An L-contraction is (1 + L)/2-averaged. A translation may claim θ = 0, and has every θ above that.
  double theta = averaged.value_or(1);
  if (theta >= 1) theta = std::min((1 + lipschitz) / 2, 1.0);
  const double weight = theta < 1 ? 1 : 0.5;
  const LogClaims claims{.averaged = std::max(weight * theta, ulp),
                         .contraction = lipschitz < 1 ? std::optional(lipschitz) : std::nullopt};

  const Index n =
      options.solution ? options.solution->size() : map.dimension().value_or(dimension_of_a_free_map);
  require(static_cast<double>(n) * static_cast<double>(options.iterations) <= most_logged_entries,
          "{} iterates of length {} are past the limit of {} numbers; give fewer --iterations",
          options.iterations, n, most_logged_entries);
  SeededSource source(options.seed);
  LogAudit all;
  const double range = map.accuracy().max_abs;
  bool left_range = false;
  for (const double size : {1.0, 10.0, 1e3, 0.1}) {
    Vector start(n);
    for (double& entry : start) entry = std::min(size, range / 2) * source.uniform(-1, 1);
    const IterateLog log = run_of_map(map, Point(std::move(start)), weight, options);
    join_audits(all, audit_log(log, claims, options.stop));
    left_range = left_range || !is_within_range(map, log.iterates.col(log.size() - 1));
    if (!log.breakdown.empty()) break;
  }
  explain_short_runs(all, left_range ? "the runs at once leave max_abs = " + rounded_text(range, 6) +
                                           ", within which the map is trusted; declare a larger one"
                                     : "needs more iterates");
  all.least_theta /= weight;
  return audit_document(std::move(all), map.name(),
                        weight == 1 ? "seeded starts" : "seeded starts, relaxed by ½",
                        {.averaged = theta, .contraction = claims.contraction});
}

const Law& short_run_law() {
  static const Law law{.name = "residual-monotonicity",
                       .statement = "‖TTp − Tp‖ ≤ ‖Tp − p‖  for p along a short run from x",
                       .kinds = {Kind::map},
                       .needs = find_law("nonexpansiveness").needs,
                       .inputs = "x",
                       .check = steps_never_grow,
                       .effort = 0.5};
  return law;
}

}  // namespace firmly::detail
