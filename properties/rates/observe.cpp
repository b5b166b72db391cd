#include <firmly/properties/rates/bounded_run.hpp>
#include <firmly/properties/rates/method_laws.hpp>
#include <firmly/properties/rates/observe.hpp>
#include <firmly/properties/rates/showcases.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>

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
  static double ratio(const BoundReading& reading) {
    return reading.observed.value > 0 ? reading.observed.value / reading.allowed.value : 0;
  }

  std::vector<BoundReading> kept_;
  BoundReading tightest_, last_;
};

Verdict verdict_of_run(const Comparison& all) {
  if (all.violated()) return Verdict::violated;
  return all.outcome() == Outcome::holds ? Verdict::holds : Verdict::inconclusive;
}

Rate observe_bound(BoundedRun run, const MethodLaw& law, const Vector& start, const RateOptions& options) {
  ThinnedReadings readings;
  const Comparison all = run.check(
      law.name, start, options.iterations, [&](const BoundReading& now) { readings.add(now); }, options.stop);
  Rate rate{
      .law = law.name, .statement = law.statement, .quantity = law.quantity, .verdict = verdict_of_run(all)};
  readings.write(rate);
  return rate;
}

bool is_chosen(const std::vector<std::string>& patterns, std::string_view name) {
  return patterns.empty() || matches_any(patterns, name);
}

}  // namespace

std::vector<Rate> observe_rates(const RateOptions& options) {
  require_matches("method", options.methods, names_of(methods()));
  require_matches("problem", options.problems, names_of(showcases()));
  require(options.iterations >= 1, "a rate needs at least 1 iteration; got {}", options.iterations);
  std::vector<Rate> rates;
  std::vector<std::string> would_fit;
  for (const Showcase& showcase : showcases()) {
    SeededSource source(options.seed);
    const Staging staging = showcase.stage(source, options.iterations);
    for (const Method& method : methods()) {
      const std::optional<Planted> planted = staging.cast_for(method);
      if (!planted || !is_chosen(options.methods, method.name)) continue;
      if (would_fit.empty() || would_fit.back() != showcase.name) would_fit.push_back(showcase.name);
      if (!is_chosen(options.problems, showcase.name)) continue;
      for (const std::string& law : method.laws) {
        Rate rate = observe_bound({method, *planted}, find_method_law(law), staging.start, options);
        if (options.stop.stop_requested()) return rates;
        rate.method = method.name;
        rate.problem = showcase.name;
        rates.push_back(std::move(rate));
      }
    }
  }
  if (rates.empty()) {
    throw std::invalid_argument(fmt::format("{} does not apply to {}; it does to {}",
                                            fmt::join(options.methods, ", "),
                                            fmt::join(options.problems, ", "), fmt::join(would_fit, ", ")));
  }
  return rates;
}

}  // namespace firmly::detail
