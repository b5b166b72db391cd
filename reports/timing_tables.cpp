#include <firmly/reports/numbers.hpp>
#include <firmly/reports/timing_tables.hpp>

#include <algorithm>
#include <cmath>
#include <set>

namespace firmly::detail {
namespace {

std::string time_ratio_text(double ratio) {
  return rounded_text(ratio < 999 ? ratio : std::round(ratio), ratio < 999 ? 3 : 9);
}

std::string growth_text(double factor) {
  return (factor >= 1 ? "+" : "") + rounded_text(std::round(100 * (factor - 1)), 9) + "%";
}

int decade_of(const Timing& timing) {
  return static_cast<int>(
      std::lround(std::log10(static_cast<double>(std::max<std::int64_t>(timing.size, 1)))));
}

/// The power of ten, if some size is just that, and otherwise the range of the sizes that are nearest to it.
std::string size_title(int decade, const std::set<std::int64_t>& sizes) {
  if (sizes.contains(std::llround(std::pow(10, decade)))) return "1e" + std::to_string(decade);
  return count_text(*sizes.begin()) + (sizes.size() > 1 ? "–" + count_text(*sizes.rbegin()) : "");
}

void add_speed_columns(Table& table) {
  for (const char* title : {"per entry", "GB/s", "growth", "allocations"})
    table.columns.push_back({title, true});
}

void add_speed_cells(std::vector<Cell>& row, const Timing& timing) {
  row.push_back({timing.size > 0 ? duration_text(timing.seconds / static_cast<double>(timing.size)) : "–"});
  row.push_back(
      {timing.bytes > 0 ? rounded_text(static_cast<double>(timing.bytes) / timing.seconds / 1e9) : "–"});
  row.push_back({timing.exponent ? "n^" + rounded_text(*timing.exponent) : "–"});
  row.push_back({timing.allocations ? rounded_text(*timing.allocations) : "–"});
}

Tone tone_of_change(const RatioChange& change) {
  if (change.outcome == "slower") return Tone::bad;
  return change.outcome == "faster" ? Tone::good : Tone::doubtful;
}

}  // namespace

double median_of_rounds(std::vector<double> values) {
  std::ranges::sort(values);
  return (values.at((values.size() - 1) / 2) + values.at(values.size() / 2)) / 2;
}

std::string case_text(const Timing& timing) {
  return timing.kernel + (timing.shape.empty() ? "" : " (" + timing.shape + ")") + " at " +
         count_text(timing.size);
}

Table timings_table(const std::vector<Timing>& timings) {
  Table table{.columns = {{"kernel"}, {"shape"}, {"size", true}, {"per call", true}}};
  add_speed_columns(table);
  table.columns.push_back({"ratio", true});
  table.columns.push_back({"baseline"});
  for (const Timing& timing : timings) {
    std::vector<Cell> row{
        {timing.kernel}, {timing.shape}, {count_text(timing.size)}, {duration_text(timing.seconds)}};
    add_speed_cells(row, timing);
    row.push_back({time_ratio_text(timing.ratio)});
    row.push_back({timing.baseline});
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table ratios_table(const std::vector<Timing>& timings) {
  std::map<int, std::set<std::int64_t>> decades;
  for (const Timing& timing : timings) decades[decade_of(timing)].insert(timing.size);
  Table table{.columns = {{"kernel"}, {"shape"}, {"time ÷"}}};
  for (const auto& [decade, sizes] : decades) table.columns.push_back({size_title(decade, sizes), true});
  add_speed_columns(table);
  for (const auto& series :
       group_by(timings, [](const Timing& row) { return row.kernel + "/" + row.shape; })) {
    bool first = true;
    for (const auto& baseline : group_by(series.items, &Timing::baseline)) {
      const Timing& last = *baseline.items.back();
      std::vector<Cell> row{{first ? last.kernel : ""},
                            {first ? last.shape : ""},
                            {last.baseline.starts_with("memcpy") ? "memcpy" : last.baseline}};
      std::map<int, double> worst;
      for (const Timing* timing : baseline.items)
        worst[decade_of(*timing)] = std::max(worst[decade_of(*timing)], timing->ratio);
      for (const auto& [decade, sizes] : decades)
        row.push_back({worst.contains(decade) ? time_ratio_text(worst[decade]) : ""});
      if (first) add_speed_cells(row, last);
      row.resize(table.columns.size());
      table.rows.push_back(std::move(row));
      first = false;
    }
  }
  return table;
}

Table baselines_table(const std::vector<Timing>& timings) {
  Table table{
      .columns = {{"baseline"}, {"rows", true}, {"geometric mean", true}, {"worst ratio", true}, {"where"}}};
  for (const auto& baseline : group_by(timings, &Timing::baseline)) {
    double logs = 0;
    const Timing* worst = baseline.items.front();
    for (const Timing* timing : baseline.items) {
      logs += std::log(timing->ratio);
      if (timing->ratio > worst->ratio) worst = timing;
    }
    table.rows.push_back({{baseline.name},
                          {count_text(std::ssize(baseline.items))},
                          {time_ratio_text(std::exp(logs / static_cast<double>(baseline.items.size())))},
                          {time_ratio_text(worst->ratio)},
                          {case_text(*worst)}});
  }
  return table;
}

Table changes_table(const std::vector<Timing>& timings) {
  Table table{
      .columns = {{"kernel"}, {"baseline"}, {"old ratio", true}, {"change", true}, {"p", true}, {"outcome"}}};
  for (const Timing& timing : timings) {
    if (!timing.change || timing.change->outcome == "unchanged") continue;
    const RatioChange& change = *timing.change;
    table.rows.push_back({{case_text(timing)},
                          {timing.baseline},
                          {time_ratio_text(change.old_ratio)},
                          {growth_text(change.factor)},
                          {change.factor > 1 ? rounded_text(change.p_value, 2) : ""},
                          {change.outcome, tone_of_change(change)}});
  }
  return table;
}

std::string changes_text(const std::vector<Timing>& timings) {
  std::map<std::string, std::int64_t> counts;
  for (const Timing& timing : timings) {
    if (timing.change) ++counts[timing.change->outcome];
  }
  std::string text;
  for (const auto& [outcome, count] : counts)
    text.append(text.empty() ? "Against the saved run: " : ", ")
        .append(count_text(count))
        .append(" ")
        .append(outcome);
  return text.empty() ? text : text + ".";
}

bool is_finding(const Timing& timing) { return timing.change && timing.change->outcome == "slower"; }

Finding finding_of(const std::vector<const Timing*>& slower) {
  Finding finding;
  double worst = 1;
  for (const Timing* timing : slower) {
    const RatioChange change = timing->change.value_or(RatioChange{});
    worst = std::max(worst, change.factor);
    if (!finding.explanation.empty()) finding.explanation += '\n';
    finding.explanation += case_text(*timing) + ": from " + time_ratio_text(change.old_ratio) + " to " +
                           time_ratio_text(change.old_ratio * change.factor) + " times " + timing->baseline +
                           " (" + growth_text(change.factor) + ", p = " + rounded_text(change.p_value, 2) +
                           ")";
  }
  finding.headline = slower.front()->kernel + " has become slower, by " +
                     (slower.size() > 1 ? "up to " : "") + growth_text(worst).substr(1);
  return finding;
}

}  // namespace firmly::detail
