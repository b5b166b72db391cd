#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/worst_case_findings.hpp>
#include <firmly/reports/worst_case_tables.hpp>
#include <numeric>

namespace firmly::detail {
namespace {

using InstanceSample = WorstCase::Sample;

std::string assumptions_text(const WorstCase& row) {
  return fmt::format("{}", fmt::join(row.assumptions, ", "));
}

std::string chosen_settings_text(const WorstCase& row) {
  std::vector<std::string> parts;
  for (const Quantity& setting : row.settings) {
    if (const auto* value = std::get_if<double>(&setting.value))
      parts.push_back(setting.name + " " + rounded_text(*value, 6));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string share_of_proved_text(double bound, double proved) {
  return std::isfinite(bound / proved) ? rounded_text(bound / proved, 4) : "–";
}

double largest_of(std::span<const double> entries, double so_far) {
  for (const double entry : entries) {
    if (std::isfinite(entry)) so_far = std::max(so_far, std::abs(entry));
  }
  return so_far;
}

void clear_noise(const std::vector<std::span<double>>& column) {
  double largest = 0;
  for (const auto cell : column) largest = largest_of(cell, largest);
  for (const auto cell : column) {
    std::ranges::replace_if(
        cell, [&](double entry) { return entry == 0 || std::abs(entry) < 1e-6 * largest; }, 0.0);
  }
}

constexpr std::size_t most_coordinates_shown = 4;

/// A number alone in one dimension.
std::string point_text(const std::vector<double>& point, bool whole) {
  std::vector<std::string> entries;
  for (const double entry : point) {
    const bool is_cut = !whole && entries.size() == most_coordinates_shown;
    entries.push_back(is_cut ? "…" : rounded_text(entry, whole ? 8 : 5));
    if (is_cut) break;
  }
  return point.size() == 1 ? entries.front() : fmt::format("[{}]", fmt::join(entries, ", "));
}

std::string instance_lead(const WorstCase& row, bool whole) {
  std::string lead = is_refuted(row) ? "The counterexample" : "The instance";
  lead += ", in " + counted(row.dimension, "dimension");
  for (const Quantity& start : row.starts) {
    if (const auto* point = std::get_if<std::vector<double>>(&start.value))
      lead += (&start == row.starts.data() ? ", from " : " and ") + start.name + " = " +
              point_text(*point, whole);
  }
  const auto is_at_unit_vector = [](const WorstCase::Sample& sample) { return sample.label == "e1"; };
  if (std::ranges::any_of(row.instance, is_at_unit_vector))
    lead += "; a part that is given at unit vectors e is linear";
  return lead + ":";
}

}  // namespace

std::string figure_text(double value) {
  if (std::isnan(value)) return "–";
  return value == INFINITY ? "∞" : rounded_text(value, 8);
}

std::string question_text(const WorstCase& row) {
  return row.measure + " after " + counted(row.iterations, "iteration") +
         (row.quantity.empty() ? "" : ": " + row.quantity);
}

std::string conditions_text(const WorstCase& row) {
  const std::string settings = chosen_settings_text(row);
  std::string text = row.assumptions.empty() ? "" : "assuming " + assumptions_text(row);
  if (!settings.empty()) text += (text.empty() ? "with " : "; with ") + settings;
  return text;
}

std::string reason_text(const WorstCase& row) {
  return fmt::format("{}, {} after {}, {}: {}", row.method, row.measure, counted(row.iterations, "iteration"),
                     row.status, row.reason);
}

Tone tone_of(const WorstCase& row) {
  if (is_finding(row)) return Tone::bad;
  return row.status == "exact" ? Tone::good : Tone::doubtful;
}

Table figures_table(const WorstCase& row) {
  Table table{.columns = {{}, {}, {}}};
  const auto add = [&](std::string label, double value, std::string remark) {
    if (!std::isnan(value))
      table.rows.push_back({{std::move(label)}, {figure_text(value)}, {std::move(remark), Tone::faint}});
  };
  add("bound", row.bound, std::isinf(row.bound) ? "" : "numerical, not rigorous");
  add("replayed", row.replayed, "what the code attains on the instance");
  if (row.proved) {
    const double share = row.bound / *row.proved;
    add("proved", *row.proved,
        "by " + (row.proved_by.empty() ? "its theorem" : row.proved_by) +
            (std::isfinite(share) ? "; bound ÷ proved = " + rounded_text(share, 4) : ""));
  }
  if (row.claimed) add("claimed", *row.claimed, "the claim is " + std::string(claim_outcome(row)));
  return table;
}

Table worst_cases_table(const std::vector<WorstCase>& rows) {
  Table table{.columns = {{"method"},
                          {"N", true},
                          {"measure"},
                          {"status"},
                          {"bound", true},
                          {"replayed", true},
                          {"proved", true},
                          {"ratio", true},
                          {"assumptions and settings"}}};
  for (const WorstCase& row : rows) {
    const std::string settings = chosen_settings_text(row);
    table.rows.push_back(
        {{row.method},
         {count_text(row.iterations)},
         {row.measure},
         {row.status + (row.claimed ? ", claim " + std::string(claim_outcome(row)) : ""), tone_of(row)},
         {figure_text(row.bound)},
         {figure_text(row.replayed)},
         {figure_text(row.proved.value_or(NAN))},
         {share_of_proved_text(row.bound, row.proved.value_or(NAN))},
         {assumptions_text(row) + (settings.empty() || row.assumptions.empty() ? "" : "; ") + settings}});
  }
  return table;
}

WorstCase without_noise(WorstCase row) {
  std::vector<std::span<double>> points;
  std::vector<std::span<double>> images;
  std::vector<std::span<double>> values;
  for (Quantity& start : row.starts) {
    if (auto* point = std::get_if<std::vector<double>>(&start.value)) points.emplace_back(*point);
  }
  for (InstanceSample& sample : row.instance) {
    points.emplace_back(sample.x);
    images.emplace_back(sample.image);
    if (sample.value) values.emplace_back(&*sample.value, 1);
  }
  for (const auto* column : {&points, &images, &values}) clear_noise(*column);
  return row;
}

Excerpt instance_excerpt(const WorstCase& row, bool whole) {
  constexpr std::size_t first_shown = 6;
  constexpr std::size_t last_shown = 2;
  const WorstCase clean = without_noise(row);
  const bool is_scalar = row.dimension == 1;
  Excerpt excerpt{instance_lead(clean, whole),
                  {.columns = {{"part"}, {"label"}, {"x", is_scalar}, {"image", is_scalar}}}};
  const bool has_values = std::ranges::any_of(
      row.instance, [](const InstanceSample& sample) { return sample.value.has_value(); });
  if (has_values) excerpt.table.columns.push_back({"value", true});
  bool is_cut = false;
  for (const auto& part : group_by(clean.instance, &InstanceSample::part)) {
    const std::size_t count = part.items.size();
    const bool is_long = !whole && count > first_shown + last_shown + 1;
    for (std::size_t i = 0; i < count; ++i) {
      if (is_long && i >= first_shown && i + last_shown < count) {
        if (i == first_shown) excerpt.table.rows.push_back({{part.name}, {"…"}});
        continue;
      }
      const InstanceSample& sample = *part.items[i];
      excerpt.table.rows.push_back(
          {{part.name}, {sample.label}, {point_text(sample.x, whole)}, {point_text(sample.image, whole)}});
      if (sample.value) excerpt.table.rows.back().push_back({point_text({*sample.value}, whole)});
      is_cut = is_cut || is_long || (!whole && sample.x.size() > most_coordinates_shown);
    }
  }
  if (is_cut) excerpt.omitted = "Some of the instance is left out";
  return excerpt;
}

Excerpt proof_excerpt(const WorstCase& row, bool whole) {
  constexpr std::size_t most_shown = 12;
  Excerpt excerpt{
      fmt::format(
          "The outline of a proof. Each inequality is that law at the point \"at\", seen from the point "
          "\"from\";\nstart is ‖z₀ − {}‖² ≤ 1, and their sum with these weights gives the bound:",
          row.measure == "contraction" ? "z′₀" : "z*"),
      {.columns = {{"part"}, {"law"}, {"at"}, {"from"}, {"weight", true}}}};
  std::vector<std::size_t> shown(row.multipliers.size());
  std::iota(shown.begin(), shown.end(), 0);
  if (!whole && shown.size() > most_shown) {
    // The weight of the start is the bound, which may be far below the others.
    std::ranges::stable_sort(shown, std::greater{}, [&](std::size_t i) {
      const WorstCase::Multiplier& weight = row.multipliers[i];
      return std::pair(weight.law == "start", std::isnan(weight.value) ? 0 : std::abs(weight.value));
    });
    shown.resize(most_shown);
    std::ranges::sort(shown);
    excerpt.omitted =
        fmt::format("These are the largest of {}", counted(std::ssize(row.multipliers), "weight"));
  }
  for (const std::size_t i : shown) {
    const WorstCase::Multiplier& weight = row.multipliers[i];
    excerpt.table.rows.push_back({{weight.part},
                                  {weight.law},
                                  {weight.at},
                                  {weight.from},
                                  {rounded_text(weight.value, whole ? 8 : 5)}});
  }
  return excerpt;
}

std::string tuning_title(const Tuning& tuning) {
  return fmt::format("{}: {} after {}, by {}", tuning.method, tuning.measure,
                     counted(tuning.iterations, "iteration"), tuning.setting);
}

std::string best_value_text(const Tuning& tuning) {
  if (std::isnan(tuning.best)) return "No " + tuning.setting + " that was tried has a finite worst case.";
  const auto is_near = [&](double end) { return std::abs(tuning.best - end) <= 1e-4 * std::abs(end); };
  const bool is_at_an_end =
      !tuning.values.empty() && (is_near(tuning.values.front()) || is_near(tuning.values.back()));
  return fmt::format("The best {} is {}, with a worst case of {}.{}", tuning.setting,
                     rounded_text(tuning.best, 6), figure_text(tuning.best_bound),
                     is_at_an_end ? " It ends the range, so a better one may lie beyond." : "");
}

Excerpt tuning_excerpt(const Tuning& tuning, bool whole) {
  constexpr std::size_t most_shown = 9;
  Excerpt excerpt{.table = {.columns = {{tuning.setting, true}, {"worst case", true}, {"proved", true}}}};
  const std::size_t count = std::min({tuning.values.size(), tuning.bounds.size(), tuning.proved.size()});
  const std::size_t shown = whole ? count : std::min(count, most_shown);
  for (std::size_t k = 0; k < shown; ++k) {
    const std::size_t i = shown == count ? k : k * (count - 1) / (shown - 1);
    excerpt.table.rows.push_back({{rounded_text(tuning.values[i], 6)},
                                  {figure_text(tuning.bounds[i])},
                                  {figure_text(tuning.proved[i])}});
  }
  if (shown < count) excerpt.omitted = fmt::format("These are {} of {} values", shown, count);
  return excerpt;
}

}  // namespace firmly::detail
