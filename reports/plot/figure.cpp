#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <firmly/reports/csv.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/plot/figure.hpp>
#include <firmly/reports/plot/scale.hpp>

namespace firmly::detail {

SeriesStyle nth_style(std::size_t index) {
  // The hues of Okabe and Ito, with the light ones darkened to be legible as text.
  constexpr std::array colours{"#0072b2", "#d55e00", "#008a65", "#b8609a", "#222222", "#b98000", "#3c9ad0"};
  constexpr std::array strokes{Stroke::solid, Stroke::dashed, Stroke::dotted};
  return {.colour = colours.at(index % colours.size()),
          .stroke = strokes.at(index / colours.size() % strokes.size())};
}

void break_coinciding_lines(Figure& figure) {
  const auto is_near = [](const Axis& axis, const std::vector<double>& one,
                          const std::vector<double>& other) {
    if (one.empty() || other.empty()) return false;
    const Scale scale(axis.spacing, one);
    const auto agree = [&](double a, double b) {
      return std::abs(scale.fraction(a) - scale.fraction(b)) < 0.03;
    };
    return agree(one.back(), other.back()) && agree(one[one.size() / 2], other[other.size() / 2]);
  };
  for (auto line = figure.series.begin(); line != figure.series.end(); ++line) {
    const auto hidden = std::count_if(figure.series.begin(), line, [&](const Series& earlier) {
      return is_near(figure.x, line->x, earlier.x) && is_near(figure.y, line->y, earlier.y);
    });
    if (hidden > 0) line->style.stroke = hidden == 1 ? Stroke::dashed : Stroke::dotted;
  }
}

std::string off_scale_note(const Figure& figure) {
  bool below = false;
  bool above = false;
  std::int64_t omitted = 0;
  for (const Series& series : figure.series) {
    for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
      const Fit fit = fit_of(figure, series.x[i], series.y[i]);
      below = below || fit == Fit::below;
      above = above || (fit == Fit::above && !series.is_scatter());
      omitted += fit == Fit::nowhere ? 1 : 0;
    }
  }
  std::vector<std::string> notes;
  if (below)
    notes.emplace_back(figure.y.spacing == Spacing::linear ? "▽ marks −∞." : "▽ marks zero or less.");
  if (above) notes.emplace_back("△ marks ∞.");
  if (omitted > 0) notes.push_back("The axes have no place for " + counted(omitted, "point") + ".");
  return fmt::format("{}", fmt::join(notes, " "));
}

std::string figure_csv(const Figure& figure) {
  std::string csv = fmt::format("series,{},{}\n", csv_field(figure.x.title), csv_field(figure.y.title));
  const auto add = [&](const std::string& name, const std::vector<double>& x, const std::vector<double>& y) {
    const std::string label = csv_field(name);
    for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) {
      csv += fmt::format("{},{},{}\n", label, exact_text(x[i]), exact_text(y[i]));
    }
  };
  for (const Series& series : figure.series) add(series.label, series.x, series.y);
  for (const Region& region : figure.regions) {
    if (!region.label.empty()) add(region.label, region.x, region.y);
  }
  for (const AxisMark& mark : figure.marks) csv += csv_field(mark.label) + ',' + exact_text(mark.x) + ",\n";
  return csv;
}

}  // namespace firmly::detail
