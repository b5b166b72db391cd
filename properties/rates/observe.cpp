#include <firmly/properties/rates/bounded_run.hpp>
#include <firmly/properties/rates/fit.hpp>
#include <firmly/properties/rates/method_laws.hpp>
#include <firmly/properties/rates/observe.hpp>
#include <firmly/properties/rates/path.hpp>
#include <firmly/properties/rates/sweep.hpp>
#include <firmly/properties/worst_case/exact_rates.hpp>
#include <firmly/reports/numbers.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Keeps readings evenly spaced on a logarithmic axis, and the last and the tightest.
class ThinnedReadings {
 public:
  void add(const BoundReading& now) {
    if (kept_.empty() || ratio(now) > ratio(tightest_)) tightest_ = now;
    if (kept_.empty() || now.iterations > kept_.back().iterations + kept_.back().iterations / 40)
      kept_.push_back(now);
    last_ = now;
  }

  void write(Rate& rate) {
    if (kept_.empty()) return;
    for (const BoundReading& extra : {tightest_, last_}) {
      const auto place = std::ranges::lower_bound(kept_, extra.iterations, {}, &BoundReading::iterations);
      if (place == kept_.end() || place->iterations != extra.iterations) kept_.insert(place, extra);
    }
    for (const BoundReading& reading : kept_) {
      rate.iterations.push_back(static_cast<double>(reading.iterations));
      rate.observed.push_back(std::max(reading.observed.value, 0.0));  // A gap may round to below 0.
      rate.bound.push_back(reading.allowed.value);
    }
    rate.tightness = ratio(tightest_);
  }

 private:
  /// Rounding may lie far above a geometric bound, and says nothing of how tight that is.
  static double ratio(const BoundReading& reading) {
    const auto& [k, observed, allowed] = reading;
    return observed.value > std::max(observed.radius, 0.0) ? observed.value / allowed.value : 0;
  }

  std::vector<BoundReading> kept_;
  BoundReading tightest_, last_;
};

Verdict verdict_of_run(const Comparison& all) {
  if (all.violated()) return Verdict::violated;
  return all.outcome() == Outcome::holds ? Verdict::holds : Verdict::inconclusive;
}

Rate observe_bound(BoundedRun& run, const MethodLaw& law, const StagedMethod& staged,
                   const RateOptions& options) {
  ThinnedReadings readings;
  const Comparison all = run.check(
      law.name, staged.start, options.iterations, [&](const BoundReading& now) { readings.add(now); },
      options.stop);
  Rate rate{.method = staged.method->name,
            .problem = staged.showcase->name,
            .law = law.name,
            .statement = law.statement_for(*staged.method),
            .quantity = law.quantity,
            .verdict = verdict_of_run(all),
            .about = staged.showcase->about};
  for (const Tunable& tunable : run.encoding().tunables())
    rate.settings.push_back({tunable.name, tunable.value});
  readings.write(rate);
  rate.decay = fit_decay(rate);
  return rate;
}

/// For a run without one reading: its errors have no bound once a call leaves the range of a part's accuracy.
Check unjudged_run(const Rate& rate, const BoundedRun& run, const Splitting& splitting) {
  std::string cause = "a part was called outside the range in which its accuracy is declared";
  for (const Tunable& tunable : run.encoding().tunables()) {
    for (const Part& part : splitting.parts) {
      const Accuracy& accuracy = part.subject.accuracy();
      if (tunable.name != "step" ||
          (tunable.value >= accuracy.min_step && tunable.value <= accuracy.max_step))
        continue;
      cause = "the step " + rounded_text(tunable.value, 6) + " is outside [" +
              rounded_text(accuracy.min_step, 6) + ", " + rounded_text(accuracy.max_step, 6) +
              "], where the accuracy of " + part.subject.name() + " is declared";
    }
  }
  return {.subject = "runs whose rounding has no bound",
          .law = rate.law,
          .statement = rate.statement,
          .verdict = Verdict::inconclusive,
          .reason = rate.method + " on " + rate.problem + ": " + cause};
}

Document observe_bounds(const std::vector<StagedMethod>& all, const RateOptions& options) {
  Document found;
  for (const StagedMethod& staged : all) {
    for (const std::string& name : staged.method->laws) {
      const MethodLaw& law = find_method_law(name);
      BoundedRun run(*staged.method, staged.planted, staged.settings);
      if (!law.is_rate || !run.applies(name)) continue;
      Rate rate = observe_bound(run, law, staged, options);
      if (options.stop.stop_requested()) return found;
      if (rate.verdict == Verdict::inconclusive && rate.iterations.empty())
        found.checks.push_back(unjudged_run(rate, run, staged.planted.splitting));
      add_exact_worst_cases(rate, *staged.method, run.encoding(), options.stop);
      found.rates.push_back(std::move(rate));
    }
  }
  return found;
}

}  // namespace

std::vector<Rate> observe_rates(const RateOptions& options) {
  return observe_bounds(stage_methods(options), options).rates;
}

std::vector<Rate> observe_rates_of(const Method& method, const RateOptions& options) {
  std::vector<StagedMethod> all;
  for (const Showcase& showcase : showcases()) {
    SeededSource source(options.seed);
    const Staging staging = showcase.stage(source, options.iterations);
    if (std::optional<Planted> planted = staging.cast_for(method))
      all.push_back({&method, &showcase, std::move(*planted), staging.start});
  }
  return observe_bounds(all, options).rates;
}

Document observe_convergence(const RateOptions& options) {
  const std::vector<StagedMethod> all = stage_methods(options);
  Document document = observe_bounds(all, options);
  document.sweeps = sweep_steps(all, options.stop);
  for (const StagedMethod& staged : all) {
    std::optional<IteratePath> path = follow_path(staged, options.iterations, options.stop);
    if (options.stop.stop_requested()) break;
    if (path) document.paths.push_back(std::move(*path));
  }
  return document;
}

}  // namespace firmly::detail
