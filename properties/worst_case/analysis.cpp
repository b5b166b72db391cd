#include <firmly/properties/worst_case/analysis.hpp>
#include <firmly/properties/worst_case/replay.hpp>
#include <firmly/properties/worst_case/soundness.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <chrono>

namespace firmly::detail {
namespace {

constexpr double close_replay = 2e-6;
constexpr double fair_replay = 1e-5;
constexpr Index low_dimension = 2;
constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

double shortfall(const Replay& replay, double bound) {
  const double share = std::abs(replay.attained - bound) / std::max(bound, 1e-300);
  return std::isnan(share) ? std::numeric_limits<double>::infinity()
                           : (bound == 0 && replay.attained < 1e-24 ? 0 : share);
}

/// The first part whose inequalities do not characterise its class on so many points.
const PartClass* uninterpolated_part(const Tracer& trace) {
  for (std::size_t i = 0; i < trace.parts().size(); ++i) {
    if (trace.parts()[i].is_lens() && trace.pairs(i).size() > 2) return &trace.parts()[i];
  }
  return nullptr;
}

/// Looks for the instance of the fewest dimensions that attains a bound, or else for the nearest.
class InstanceSearch {
 public:
  InstanceSearch(const Experiment& experiment, const Tracer& trace, Estimation& estimation)
      : experiment_(experiment), trace_(trace), estimation_(estimation) {}

  /// With the estimation's present witnesses.
  bool attains(double bound) {
    for (Index dimension = 1; dimension <= estimation_.order() && !is_within(bound, dimension); ++dimension) {
      if (dimension == low_dimension + 1) try_plane(bound);
      if (uninterpolated_part(trace_) != nullptr || is_within(bound, dimension)) continue;
      if (const auto witness = estimation_.witness(dimension))
        offer(replay_on(experiment_, trace_, *witness), bound);
    }
    if (!is_within(bound, std::ranges::all_of(trace_.parts(), &PartClass::has_values) ? 1 : low_dimension))
      try_plane(bound);
    return shortfall(best_, bound) <= close_replay;
  }

  Replay flattest(double bound) {
    attains(bound);
    for (int attempt = 0;
         attempt < 2 && !is_within(bound, low_dimension) && uninterpolated_part(trace_) == nullptr;
         ++attempt) {
      const Index before = best_.dimension;
      estimation_.flatten();
      if (attains(bound) && best_.dimension == before) break;
    }
    return std::move(best_);
  }

 private:
  bool is_within(double bound, Index dimension) const {
    return shortfall(best_, bound) <= close_replay && best_.dimension <= dimension;
  }

  void offer(Replay replay, double bound) {
    const auto rank = [&](const Replay& one) {
      return std::pair(std::max(shortfall(one, bound), close_replay), one.dimension);
    };
    if (rank(replay) < rank(best_)) best_ = std::move(replay);
  }

  void try_plane(double bound) {
    if (!plane_) plane_ = replay_in_plane(experiment_, trace_, (1 - close_replay / 100) * bound);
    offer(*plane_, bound);
  }

  const Experiment& experiment_;
  const Tracer& trace_;
  Estimation& estimation_;
  Replay best_;
  std::optional<Replay> plane_;
};

void record_replay(Replay replay, const Tracer& trace, WorstCase& row) {
  const PartClass* lens = uninterpolated_part(trace);
  row.replayed = replay.attained;
  if (lens != nullptr && shortfall(replay, row.bound) > fair_replay) {
    row.status = "upper-bound";
    row.reason = fmt::format(
        "three or more points that obey both claims of {} in pairs need not extend to an operator, so the "
        "truth may "
        "be lower{}",
        lens->name,
        std::isnan(replay.attained) ? ""
                                    : "; the replay is on the worst linear one that was found in the plane");
  } else if (shortfall(replay, row.bound) > fair_replay) {
    row.status = "replay-short";
    row.reason =
        "the instance that was built does not attain the bound, which therefore rests on the solver alone";
  }
  if (std::isnan(replay.attained)) return;
  row.dimension = replay.dimension;
  row.starts = std::move(replay.starts);
  row.instance = std::move(replay.samples);
}

void list_multipliers(const Tracer& trace, const Estimate& estimate, WorstCase& row) {
  const Interpolation points(trace);
  auto weights = estimate.multipliers;
  std::ranges::sort(weights, {}, [](const auto& item) {
    return std::tuple(item.first.part, item.first.condition, item.first.from, item.first.at);
  });
  row.multipliers.push_back({.law = "start", .value = estimate.radius_multiplier});
  for (const auto& [which, weight] : weights) {
    row.multipliers.push_back({.part = trace.parts()[which.part].name,
                               .law = points.law_of(which),
                               .at = label_of(trace, which.part, which.at),
                               .from = which.at == which.from ? "" : label_of(trace, which.part, which.from),
                               .value = weight});
  }
}

/// What the method's own theorem promises for the measure, and the law that says so.
std::optional<std::pair<double, std::string>> proved_for(const Observations& seen,
                                                         const Experiment& experiment) {
  const Guarantee& guarantee = seen.guarantee;
  const std::string& name = experiment.gauge.name;
  const std::int64_t n = experiment.steps;
  std::vector<std::pair<double, std::string>> known;
  if (guarantee.averaged.value_or(2) <= 1 && (name == "distance" || name == "contraction"))
    known.emplace_back(1, name == "distance" ? "fejer-monotonicity" : "averagedness");
  if (guarantee.contraction && name == "contraction")
    known.emplace_back(linear_bound(*guarantee.contraction).factor(n), "linear-rate");
  const std::optional<double> slope = experiment.code.parts[0].slope_bound;
  for (const Bound& bound : guarantee.bounds) {
    if (name == "residual" && bound.measure == Measure::step && experiment.code.parts[0].kind == Kind::map) {
      // The next step is the residual times the relaxation.
      const auto relaxation = std::ranges::find(seen.tunables, "relaxation", &Tunable::name);
      const double weight = relaxation == seen.tunables.end() ? 1 : relaxation->value;
      if (experiment.code.name == "picard" || experiment.code.name == "krasnoselskii-mann")
        known.emplace_back(bound.factor(n + 1) / (weight * weight), bound.law);
    }
    const bool is_last_gap = name == "best-function-gap" && bound.measure == Measure::function_gap;
    if (!is_last_gap && name != gauge_name(bound.measure)) continue;
    // A bound on the best gap counts the points, of which there is one more than steps.
    const std::int64_t k = bound.measure == Measure::best_function_gap ? n + 1 : n;
    if (!bound.slope_factor) known.emplace_back(bound.factor(k), bound.law);
    if (bound.slope_factor && slope)
      known.emplace_back(bound.factor(k) + bound.slope_factor(k) * *slope * *slope, bound.law);
  }
  return known.empty() ? std::nullopt : std::optional(std::ranges::min(known));
}

Observations observe_symbols(const Experiment& experiment, Tracer& trace) {
  if (!experiment.code.encodes_solutions && trace.has_solution()) {
    find_rest(experiment, trace);
    trace.forget_calls();
  }
  return conduct(experiment, trace, trace.scene());
}

void call_unbounded(WorstCase& row, std::string reason) {
  row.status = "unbounded";
  row.bound = std::numeric_limits<double>::infinity();
  row.reason = std::move(reason);
}

void estimate_worst_case(const Experiment& experiment, const AnalysisOptions& options, WorstCase& row,
                         bool is_untied = false) {
  const Pinning pinning = experiment.gauge.has_two_starts ? Pinning::none : Pinning::origin;
  // A first trace shows how long the symbols must be, and in what units they are best measured.
  Tracer draft(experiment.code, pinning, room_for(options.limit), options.limit);
  const Observations sketch = observe_symbols(experiment, draft);
  for (const Observable& measure : sketch.measures) draft.form_of(measure);
  Tracer trace(experiment.code, pinning, draft.basis_size() + 4, options.limit,
               draft.natural_units(draft.form_of(sketch.radius).value()));
  const Observations seen = observe_symbols(experiment, trace);
  if (row.iterations == 0) row.iterations = seen.steps;
  for (const Tunable& tunable : seen.tunables) row.settings.push_back({tunable.name, tunable.value});
  if (const auto proved = proved_for(seen, experiment)) std::tie(row.proved, row.proved_by) = *proved;

  std::vector<GramForm> measures;
  for (const Observable& measure : seen.measures) {
    if (std::optional<GramForm> form = trace.form_of(measure)) measures.push_back(std::move(*form));
  }
  if (measures.empty())
    return call_unbounded(row, "the answer may lie outside a set, where the objective is +∞");
  Estimation estimation(trace, trace.form_of(seen.radius).value(), std::move(measures), options.stop);
  require(estimation.order() <= options.limit,
          "{} needs {} basis vectors, and the limit is {}, which --max-basis raises; take fewer iterations",
          experiment.code.name, estimation.order(), options.limit);

  if (is_untied) estimation.untie_calls();

  // Outside a guarantee the form of a primal–dual method need not be a norm.
  const bool has_doubtful_metric = seen.guarantee.metric.apply && !seen.guarantee.averaged &&
                                   std::ranges::count(trace.parts(), Kind::linear, &PartClass::kind) > 0;
  InstanceSearch search(experiment, trace, estimation);
  const auto is_attained = [&](double bound) { return search.attains(bound); };
  const Estimate estimate = estimation.solve(trace.is_loose() || has_doubtful_metric, is_attained);
  if (estimate.outcome == Estimate::Outcome::unbounded) {
    return call_unbounded(row, has_doubtful_metric
                                   ? "at these steps the metric of the method need not be a norm"
                                   : "the assumptions do not bound this measure; it may need a claim such "
                                     "as smooth or lipschitz");
  }
  if (estimate.outcome == Estimate::Outcome::inaccurate) {
    const double error = estimate.error();
    row.status = "inaccurate";
    row.reason = error < 0.1
                     ? fmt::format("the solver reached only about {:.3g}, with a relative error of {:.1e}",
                                   estimate.bound, error)
                     : "the solver reached no figure: the value may be 0, too small or too large for double "
                       "precision, or the "
                       "program too large. For a linear rate, bound one step and take the power";
    return;
  }
  row.status = "exact";
  row.bound = estimate.bound;
  if (!options.is_thorough) {
    if (uninterpolated_part(trace) != nullptr) row.status = "upper-bound";
    return;
  }
  list_multipliers(trace, estimate, row);
  record_replay(search.flattest(row.bound), trace, row);
}

/// Two runs that draw together fast are lost beside their own lengths. But if each pair of twin calls may
/// meet another member of its class, the second run may as well rest at a solution. That gives an upper
/// bound, which stands if one member attains it.
void estimate_contraction_by_distance(Experiment experiment, AnalysisOptions options, WorstCase& row) {
  if (!std::ranges::all_of(experiment.code.parts, &PartClass::is_shiftable)) return;
  experiment.gauge.read = find_gauge("distance").read;
  experiment.gauge.has_two_starts = false;
  options.is_thorough = true;
  WorstCase resting = row;
  estimate_worst_case(experiment, options, resting, true);
  if (resting.status != "exact") return;
  resting.starts.push_back({"z′₀", std::vector<double>(std::get<1>(resting.starts[0].value).size())});
  for (WorstCase::Multiplier& each : resting.multipliers) {
    if (each.at == "*") each.at = each.from + "′";
    if (each.from == "*") each.from = each.at + "′";
  }
  row = std::move(resting);
}

}  // namespace

WorstCase analyse(const Experiment& experiment, const AnalysisOptions& options) {
  const auto started = std::chrono::steady_clock::now();
  require(options.limit >= 1 && options.limit <= 2000, "--max-basis must be from 1 to 2000; got {}",
          options.limit);
  require(experiment.steps < options.limit,
          "{} iterations need more than the limit of {} basis vectors, which --max-basis raises",
          experiment.steps, options.limit);
  WorstCase row{.method = experiment.code.name,
                .iterations = experiment.steps,
                .measure = experiment.gauge.name,
                .quantity = experiment.gauge.formula,
                .bound = no_number,
                .replayed = no_number};
  for (const PartClass& part : experiment.code.parts)
    std::ranges::copy(part.assumptions(), std::back_inserter(row.assumptions));
  if (options.is_thorough) {
    require_linear(experiment, options.limit);
    row.reason = departure_from_solution(experiment, options.limit);
  }
  if (row.reason.empty()) {
    if (row.measure == "contraction" && experiment.steps != 1)
      estimate_contraction_by_distance(experiment, options, row);
    if (row.status.empty()) estimate_worst_case(experiment, options, row);
  } else {
    row.status = "moves-solution";
    row.reason = "started at a solution, it does not stay there: " + row.reason;
  }
  row.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  return row;
}

}  // namespace firmly::detail
