#include <firmly/properties/worst_case/golden_section.hpp>
#include <firmly/properties/worst_case/requests.hpp>
#include <firmly/properties/worst_case/soundness.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly {
namespace detail {
namespace {

constexpr double tuned_to = 1e-6;

std::pair<double, double> usual_sweep(const AnalysedMethod& method, const WorstCaseOptions& options,
                                      const TuningOptions& sweep) {
  require(!std::holds_alternative<PlainMethod>(method.code),
          "give both ends of the range of {} for plain code", sweep.setting);
  const Experiment experiment = experiment_for(method, options);
  Tracer trace(experiment.code, Pinning::origin, room_for(options.max_basis), options.max_basis);
  const Scene& scene = trace.scene();
  const std::vector<Tunable> tunables =
      experiment.code.run(splitting_for(experiment.code, trace, scene), trace, scene, nullptr, 0).tunables;
  const auto found = std::ranges::find(tunables, sweep.setting, &Tunable::name);
  if (found == tunables.end())
    throw std::invalid_argument(experiment.code.name + ": " +
                                unknown_name("setting", sweep.setting, names_of(tunables)));
  require(found->range != Tunable::Range::off_or_on, "{} is off or on, and cannot be swept", sweep.setting);
  if (!std::isfinite(found->limit) || found->limit <= 0) return {found->usual / 100, found->usual * 100};
  // A limit that is included comes from a proof, and need not be where the method breaks down.
  const double high = found->limit * (found->range == Tunable::Range::open ? 1.05 : 1.5);
  return {high / static_cast<double>(sweep.points), high};
}

}  // namespace
}  // namespace detail

Tuning tune_worst_case(const AnalysedMethod& method, const WorstCaseOptions& options,
                       const TuningOptions& sweep) {
  using namespace detail;
  require(sweep.points >= 3 && sweep.points <= 10'000, "a sweep takes from 3 to 10,000 points; got {}",
          sweep.points);
  require(!options.settings.contains(sweep.setting), "{} is both given and swept", sweep.setting);
  const auto usual = sweep.low && sweep.high ? std::pair{0.0, 0.0} : usual_sweep(method, options, sweep);
  const double low = sweep.low.value_or(usual.first);
  const double high = sweep.high.value_or(usual.second);
  require(low >= 0 && low < high && std::isfinite(high), "a sweep needs 0 ≤ low < high; got {} and {}", low,
          high);

  WorstCaseOptions chosen = options;
  Tuning tuning{.measure = options.measure,
                .iterations = options.iterations,
                .setting = sweep.setting,
                .best = std::numeric_limits<double>::quiet_NaN(),
                .best_bound = std::numeric_limits<double>::infinity()};
  const auto row_at = [&](double value) {
    chosen.settings[sweep.setting] = value;
    // Plain code may be sound at one value and not at another.
    const Experiment experiment = experiment_for(method, chosen);
    if (tuning.values.empty() || !experiment.code.encodes_solutions)
      require_linear(experiment, options.max_basis);
    if (!departure_from_solution(experiment, options.max_basis).empty())
      return WorstCase{.method = experiment.code.name, .bound = std::numeric_limits<double>::quiet_NaN()};
    WorstCase row = analyse_request(method, chosen, false);
    if (row.bound < tuning.best_bound) std::tie(tuning.best, tuning.best_bound) = std::pair(value, row.bound);
    return row;
  };
  for (std::int64_t i = 0; i < sweep.points && !options.stop.stop_requested(); ++i) {
    // A range from 0 leaves that end out.
    const double place = low > 0 ? static_cast<double>(i) / static_cast<double>(sweep.points - 1)
                                 : static_cast<double>(i + 1) / static_cast<double>(sweep.points);
    const double value = low > 0 && high > 2 * static_cast<double>(sweep.points) * low
                             ? low * std::pow(high / low, place)
                             : std::lerp(low, high, place);
    const WorstCase row = row_at(value);
    if (options.stop.stop_requested()) break;
    tuning.method = row.method;
    tuning.iterations = std::max(tuning.iterations, row.iterations);
    if (!row.quantity.empty()) tuning.quantity = row.quantity;
    tuning.values.push_back(value);
    tuning.bounds.push_back(row.bound);
    tuning.proved.push_back(row.proved.value_or(std::numeric_limits<double>::quiet_NaN()));
  }
  const auto best = std::ranges::find(tuning.values, tuning.best);
  if (best == tuning.values.end()) return tuning;
  const auto height = [&](double value) {
    const double bound = options.stop.stop_requested() ? 0 : row_at(value).bound;
    return std::isnan(bound) ? std::numeric_limits<double>::infinity() : bound;
  };
  const double below = *(best == tuning.values.begin() ? best : best - 1);
  const double above = *(best + 1 == tuning.values.end() ? best : best + 1);
  close_in_on_least(below, above, tuned_to * tuning.best, height);
  return tuning;
}

}  // namespace firmly
