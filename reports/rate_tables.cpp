#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/rate_tables.hpp>

namespace firmly::detail {
namespace {

constexpr double close_tightness = 1.0 / 3;  // The slowest rotation reaches 1/e of the KM bound.
constexpr double loose_tightness = 0.1;

Cell tightness_cell(const Rate& rate) {
  const Tone unbroken = rate.tightness < loose_tightness ? Tone::doubtful : Tone::plain;
  return {tightness_text(rate), is_finding(rate) ? Tone::bad : unbroken, rate.tightness};
}

/// "7 hold", or the worst verdict, as in "1 of 7 violated".
Cell verdicts_cell(const std::vector<const Rate*>& runs) {
  for (const Verdict verdict : {Verdict::violated, Verdict::inconclusive, Verdict::skipped}) {
    const auto count = std::ranges::count(runs, verdict, &Rate::verdict);
    if (count == 0) continue;
    return {count_text(count) + " of " + count_text(std::ssize(runs)) + " " + std::string(to_string(verdict)),
            tone_of(verdict)};
  }
  return {count_text(std::ssize(runs)) + (runs.size() == 1 ? " holds" : " hold"), Tone::good};
}

std::string outcome_text(const StepSweep& sweep, std::size_t i) {
  if (i >= std::min(sweep.outcomes.size(), sweep.iterations.size())) return "–";
  return sweep.outcomes[i] == "converged" ? rounded_text(sweep.iterations[i], 12) : sweep.outcomes[i];
}

}  // namespace

std::vector<Group<Rate>> runs_by_bound(const std::vector<Rate>& rates) {
  std::vector<Group<Rate>> bounds;
  auto methods = group_by(rates, &Rate::method);
  std::ranges::sort(methods, {}, &Group<Rate>::name);
  for (const auto& method : methods) {
    for (auto& law : group_by(method.items, &Rate::law)) {
      std::ranges::stable_sort(law.items, {}, [](const Rate* rate) {
        return std::pair(!is_finding(*rate), std::isnan(rate->tightness) ? 0 : -rate->tightness);
      });
      bounds.push_back(std::move(law));
    }
  }
  return bounds;
}

std::string tightness_text(const Rate& rate) {
  return rounded_text(rate.tightness, is_finding(rate) ? 6 : 3);
}

std::string tightness_text(const std::vector<Rate>& rates) {
  const auto bounds = runs_by_bound(rates);
  std::int64_t close = 0;
  std::int64_t loose = 0;
  for (const auto& bound : bounds) {
    close += bound.items.front()->tightness >= close_tightness ? 1 : 0;
    loose += bound.items.front()->tightness < loose_tightness ? 1 : 0;
  }
  return "Some run reaches a third or more of the bound for " + count_text(close) + " of " +
         counted(std::ssize(bounds), "bound") +
         (loose == 0 ? "."
                     : "; for " + count_text(loose) + ", none reaches a tenth, so a small fault could pass.");
}

std::string estimate_text(const Decay& decay) {
  if (!decay.value) return "–";
  const double value = *decay.value;
  const double low = decay.low.value_or(value);
  const double high = decay.high.value_or(value);
  // A factor near 1 is told by its distance from 1.
  const double size = decay.kind == "linear" ? std::min(value, 1 - value) : value;
  const double resolution = std::min(std::max((high - low) / 3, size / 300), 0.5);
  if (!(resolution > 1e-15)) return rounded_text(value);
  const int decimals = static_cast<int>(std::ceil(-std::log10(resolution)));
  const double unit = std::pow(10.0, -decimals);
  const auto fixed = [&](double number) { return fmt::format("{:.{}f}", number, decimals); };
  if (high - low < unit / 10) return fixed(value);
  return fixed(value) + " [" + fixed(std::floor(low / unit) * unit) + ", " +
         fixed(std::ceil(high / unit) * unit) + "]";
}

std::string decay_text(const Rate& rate) {
  if (!rate.decay) return "–";
  const Decay& decay = *rate.decay;
  const std::string from = "k = " + rounded_text(decay.from, 12);
  if (decay.kind == "linear") return "factor " + estimate_text(decay) + (decay.turns ? " from " + from : "");
  if (decay.kind == "power") return "order " + estimate_text(decay);
  return decay.kind == "finite" ? "ends at " + from : decay.kind;
}

std::string range_text(const StepSweep& sweep) {
  return std::isinf(sweep.limit) ? "any" : "up to " + rounded_text(sweep.limit);
}

std::optional<std::size_t> quickest_of(const StepSweep& sweep) {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < std::min({sweep.values.size(), sweep.iterations.size(), sweep.outcomes.size()});
       ++i) {
    if (sweep.outcomes[i] == "converged" && sweep.iterations[i] <= sweep.iterations[best.value_or(i)])
      best = i;
  }
  return best;
}

Table rates_table(const std::vector<Rate>& rates) {
  Table table{.columns = {{"method"},
                          {"problem"},
                          {"law"},
                          {"verdict"},
                          {"iterations", true},
                          {"tightness", true},
                          {"observed decay"}}};
  for (const Rate& rate : rates) {
    table.rows.push_back({{rate.method},
                          {rate.problem},
                          {rate.law},
                          {std::string(to_string(rate.verdict)), tone_of(rate.verdict)},
                          {rate.iterations.empty() ? "0" : rounded_text(rate.iterations.back(), 12)},
                          tightness_cell(rate),
                          {decay_text(rate)}});
  }
  return table;
}

Table bounds_table(const std::vector<Rate>& rates) {
  Table table{
      .columns = {{"method"}, {"law"}, {"runs"}, {"tightness", true}, {"on"}, {"observed decay there"}}};
  for (const auto& bound : runs_by_bound(rates)) {
    const Rate& rate = *bound.items.front();
    table.rows.push_back({{rate.method},
                          {rate.law},
                          verdicts_cell(bound.items),
                          tightness_cell(rate),
                          {rate.problem},
                          {decay_text(rate)}});
  }
  return table;
}

Table sweeps_table(const std::vector<StepSweep>& sweeps) {
  Table table{.columns = {{"method"},
                          {"problem"},
                          {"setting"},
                          {"admissible"},
                          {"accuracy", true},
                          {"default", true},
                          {"iterations", true},
                          {"best tried", true},
                          {"iterations", true}}};
  for (const StepSweep& sweep : sweeps) {
    const auto usual =
        static_cast<std::size_t>(std::ranges::find(sweep.values, sweep.usual) - sweep.values.begin());
    const auto best = quickest_of(sweep);
    table.rows.push_back({{sweep.method},
                          {sweep.problem},
                          {sweep.setting},
                          {range_text(sweep)},
                          {rounded_text(sweep.accuracy)},
                          {rounded_text(sweep.usual)},
                          {outcome_text(sweep, usual)},
                          {best ? rounded_text(sweep.values[*best]) : "–"},
                          {best ? outcome_text(sweep, *best) : "–"}});
  }
  return table;
}

}  // namespace firmly::detail
