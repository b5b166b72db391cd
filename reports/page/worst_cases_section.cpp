#include <algorithm>
#include <array>
#include <cmath>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/worst_case_findings.hpp>
#include <firmly/reports/worst_case_tables.hpp>

namespace firmly::detail {
namespace {

/// The worst cases in order, with the best among them, since it often lies at a kink between two values.
Series worst_case_series(const Tuning& tuning) {
  Series series{"worst case", tuning.values, tuning.bounds, nth_style(0)};
  const auto next = std::ranges::find_if(series.x, [&](double value) { return value >= tuning.best; });
  if (next != series.x.end() && *next != tuning.best && series.y.size() == series.x.size()) {
    series.y.insert(series.y.begin() + (next - series.x.begin()), tuning.best_bound);
    series.x.insert(next, tuning.best);
  }
  return series;
}

/// From the first to the last value at which the theorem promises something.
Series proved_series(const Tuning& tuning) {
  Series series{"proved", {}, {}, {.stroke = Stroke::dashed}};
  std::size_t end = std::min(tuning.values.size(), tuning.proved.size());
  while (end > 0 && !std::isfinite(tuning.proved[end - 1])) --end;
  for (std::size_t i = 0; i < end; ++i) {
    if (series.x.empty() && !std::isfinite(tuning.proved[i])) continue;
    series.x.push_back(tuning.values[i]);
    series.y.push_back(tuning.proved[i]);
  }
  return series;
}

Figure tuning_figure(const Tuning& tuning) {
  const std::vector<double>& values = tuning.values;
  const bool is_geometric = values.size() > 2 && values.front() > 0 &&
                            values[values.size() / 2] < (values.front() + values.back()) / 4;
  Figure figure{.title = tuning_title(tuning),
                .caption = best_value_text(tuning),
                .x = {tuning.setting, is_geometric ? Spacing::logarithmic : Spacing::linear},
                .y = {tuning.quantity.empty() ? tuning.measure : tuning.quantity, Spacing::logarithmic},
                .series = {worst_case_series(tuning)}};
  if (Series proved = proved_series(tuning); !proved.x.empty()) {
    figure.series.push_back(std::move(proved));
    figure.caption += " The dashed line is what the theorem promises, where it applies.";
  }
  if (!std::isnan(tuning.best)) {
    figure.marks.push_back({"best " + rounded_text(tuning.best, 4), tuning.best});
    figure.series.push_back(
        {"best",
         {tuning.best},
         {tuning.best_bound},
         {.colour = nth_style(1).colour, .stroke = Stroke::none, .marker = Marker::diamond},
         false});
  }
  return figure;
}

/// On the line, points of the graph of the part. In the plane, its points in the order of the calls.
Series part_series(const Group<WorstCase::Sample>& part, std::size_t dimension) {
  Series series{.label = part.name};
  for (const WorstCase::Sample* sample : part.items) {
    // The unit vectors of a linear part are not points of the run.
    if (sample->x.size() != dimension || sample->image.empty() || sample->label.starts_with('e')) continue;
    if (dimension == 2 && sample->label == "*") continue;
    series.x.push_back(sample->x[0]);
    series.y.push_back(dimension == 1 ? sample->image[0] : sample->x[1]);
  }
  return series;
}

std::optional<Figure> instance_figure(const WorstCase& noisy) {
  if (noisy.dimension != 1 && noisy.dimension != 2) return std::nullopt;
  const WorstCase row = without_noise(noisy);
  const bool is_line = row.dimension == 1;
  const bool has_two_runs = row.starts.size() > 1;
  Figure figure{
      .title = "The instance for " + row.method,
      .caption =
          is_line
              ? "The graph of each part at the points of the table. For a function, the image is its slope."
              : "The points at which each part is called. Both axes have the same unit.",
      .x = {is_line ? "x" : "first coordinate"},
      .y = {is_line ? "image" : "second coordinate"},
      .has_key = true,
      .equal_units = !is_line};
  constexpr std::array markers{Marker::circle, Marker::diamond, Marker::ring};
  for (const auto& part : group_by(row.instance, &WorstCase::Sample::part)) {
    Series series = part_series(part, static_cast<std::size_t>(row.dimension));
    series.style = nth_style(figure.series.size());
    series.style.marker = markers.at(figure.series.size() % markers.size());
    if (has_two_runs || is_line) series.style.stroke = Stroke::none;
    if (!series.x.empty()) figure.series.push_back(std::move(series));
  }
  if (figure.series.empty()) return std::nullopt;
  for (const Quantity& start : row.starts) {
    const auto* point = std::get_if<std::vector<double>>(&start.value);
    if (point == nullptr || std::ssize(*point) != row.dimension) continue;
    if (is_line) {
      figure.marks.push_back({start.name, point->front()});
      figure.x.in_view.push_back(point->front());
    } else {
      const Marker marker = &start == row.starts.data() ? Marker::square : Marker::ring;
      figure.series.push_back(
          {start.name, {(*point)[0]}, {(*point)[1]}, {.stroke = Stroke::none, .marker = marker}});
    }
  }
  if (figure.marks.size() == 2 && figure.marks[1].x < figure.marks[0].x) std::ranges::reverse(figure.marks);
  const auto solution = std::ranges::find(row.instance, "*", &WorstCase::Sample::label);
  if (!is_line && solution != row.instance.end() && solution->x.size() == 2) {
    figure.series.push_back(
        {"solution", {solution->x[0]}, {solution->x[1]}, {.stroke = Stroke::none, .marker = Marker::cross}});
  }
  return figure;
}

/// In short, with the whole folded away beneath it.
void add_excerpt(Page& page, const WorstCase& row, Excerpt (*excerpt_of)(const WorstCase&, bool)) {
  const Excerpt excerpt = excerpt_of(row, false);
  if (excerpt.table.rows.empty()) return;
  page.element("p", excerpt.lead);
  page.table(excerpt.table);
  if (excerpt.omitted.empty()) return;
  const auto folded = page.fold(excerpt.omitted + "; here is the whole");
  const Excerpt whole = excerpt_of(row, true);
  if (whole.lead != excerpt.lead) page.element("p", whole.lead);
  page.table(whole.table);
}

void add_worst_case(Page& page, const WorstCase& row, bool is_open) {
  const auto folded = page.fold(row.method + ": " + question_text(row), is_open, "plots");
  if (const std::string conditions = conditions_text(row); !conditions.empty()) page.element("p", conditions);
  Table figures = figures_table(row);
  figures.columns = {{"figure"}, {"value"}, {"remark"}};
  page.table(figures);
  if (const auto figure = instance_figure(row)) page.figure(*figure);
  const auto pair = page.open("div", "pair runs");
  for (const auto excerpt_of : {instance_excerpt, proof_excerpt}) {
    const auto half = page.open("div");
    add_excerpt(page, row, excerpt_of);
  }
}

void add_tunings(Page& page, const std::vector<Tuning>& tunings) {
  constexpr std::size_t most_shown = 6;
  if (tunings.empty()) return;
  page.element("h3", "Tuning");
  std::vector<Figure> figures;
  figures.reserve(tunings.size());
  for (const Tuning& tuning : tunings) figures.push_back(tuning_figure(tuning));
  page.gallery(figures, most_shown, "more tuning");
  for (const Tuning& tuning : tunings) {
    const auto folded = page.fold("The values of " + tuning_title(tuning));
    page.table(tuning_excerpt(tuning, true).table);
  }
}

}  // namespace

void add_counterexample(Page& page, const WorstCase& row) { add_excerpt(page, row, instance_excerpt); }

void add_worst_cases(Page& page, const Document& document) {
  constexpr std::size_t most_unfolded = 3;
  const std::vector<WorstCase>& rows = document.worst_cases;
  if (rows.empty() && document.tunings.empty()) return;
  const auto section = page.section("worst-cases", "Worst cases");
  page.markup(
      "<p>The greatest that a measure can be after <i>N</i> iterations, over every problem that meets the "
      "assumptions and every start at distance 1. The <em>bound</em> comes from a semidefinite program, and "
      "is "
      "numerical, not rigorous. <em>Replayed</em> is what the code attains on an instance built from the "
      "program's answer, so the truth lies between the two. <em>Proved</em> is what the method's theorem "
      "promises, and the ratio is bound ÷ proved.</p>\n");
  {
    const auto compact = page.open("div", "runs");
    page.table(worst_cases_table(rows));
  }
  for (const WorstCase& row : rows) {
    if (!row.reason.empty()) page.element("p", reason_text(row), css_class_of(tone_of(row)));
  }
  add_tunings(page, document.tunings);
  if (!rows.empty()) page.element("h3", "Instances and proofs");
  for (const WorstCase& row : rows)
    add_worst_case(page, row, rows.size() <= most_unfolded || &row == rows.data());
}

}  // namespace firmly::detail
