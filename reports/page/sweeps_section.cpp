#include <algorithm>
#include <cmath>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/rate_tables.hpp>
#include <limits>

namespace firmly::detail {
namespace {

/// The converged runs as a line that breaks at each other run, and those as markers.
std::vector<Series> sweep_series(const StepSweep& sweep) {
  Series unfinished{
      "not converged", {}, {}, {.colour = "#555555", .stroke = Stroke::none, .marker = Marker::ring}};
  Series diverged{"diverged", {}, {}, {.colour = "#d55e00", .stroke = Stroke::none, .marker = Marker::cross}};
  Series failed{"failed", {}, {}, {.stroke = Stroke::none, .marker = Marker::square}};
  std::vector<Series> all;
  for (std::size_t i = 0; i < std::min({sweep.values.size(), sweep.iterations.size(), sweep.outcomes.size()});
       ++i) {
    const std::string& outcome = sweep.outcomes[i];
    Series* series = outcome == "diverged" ? &diverged : &failed;
    if (outcome == "iteration-limit") series = &unfinished;
    if (outcome == "converged") {
      if (i == 0 || sweep.outcomes[i - 1] != outcome) {
        all.push_back({outcome, {}, {}, {.colour = nth_style(0).colour, .marker = Marker::circle}, false});
      }
      series = &all.back();
    }
    series->x.push_back(sweep.values[i]);
    series->y.push_back(series == &diverged || series == &failed ? std::numeric_limits<double>::infinity()
                                                                 : sweep.iterations[i]);
  }
  for (Series* series : {&unfinished, &diverged, &failed}) {
    if (!series->x.empty()) all.push_back(std::move(*series));
  }
  return all;
}

Figure sweep_figure(const StepSweep& sweep) {
  const bool is_bounded = std::isfinite(sweep.limit);
  Figure figure{.title = sweep.method + " on " + sweep.problem + ", by " + sweep.setting,
                .caption = "To accuracy " + rounded_text(sweep.accuracy) + ". Admissible: " +
                           range_text(sweep) + ". The default is " + rounded_text(sweep.usual) + ".",
                .x = {sweep.setting, is_bounded ? Spacing::linear : Spacing::logarithmic},
                .y = {"iterations", Spacing::logarithmic},
                .series = sweep_series(sweep),
                .marks = {{"default", sweep.usual}},
                .has_key = true};
  // Far beyond the axes, which cut the shading off.
  constexpr double far = 1e30;
  const double left = is_bounded ? 0 : 1 / far;
  const double right = is_bounded ? sweep.limit : far;
  figure.regions.push_back({{left, right, right, left}, {1 / far, 1 / far, far, far}});
  if (is_bounded) {
    figure.x.in_view = {0};
    if (sweep.usual == sweep.limit) figure.marks.clear();
    figure.marks.push_back({figure.marks.empty() ? "default = limit" : "limit", sweep.limit});
  }
  // Room for the markers at the upper edge.
  if (!sweep.iterations.empty()) figure.y.in_view = {1.3 * std::ranges::max(sweep.iterations)};
  if (const auto best = quickest_of(sweep)) {
    figure.caption += " The quickest tried is " + rounded_text(sweep.values[*best]) +
                      (sweep.values[*best] > sweep.limit ? ", outside the guarantee" : "") + ", at " +
                      rounded_text(sweep.iterations[*best], 12) + " iterations.";
  }
  return figure;
}

}  // namespace

void add_sweeps(Page& page, const Document& document) {
  constexpr std::size_t most_shown = 6;
  if (document.sweeps.empty()) return;
  const auto section = page.section("sweeps", "Step sweeps");
  page.markup(
      "<p>The iterations until the distance to the solution has shrunk by the stated accuracy, against the "
      "step. The "
      "guarantee holds in the shaded range. Beyond it a method may still converge on one instance, but "
      "nothing is "
      "promised. A ring marks a run that was stopped at that many iterations.</p>\n");
  std::vector<Figure> figures;
  figures.reserve(document.sweeps.size());
  for (const StepSweep* sweep : in_turns(group_by(document.sweeps, &StepSweep::problem)))
    figures.push_back(sweep_figure(*sweep));
  page.gallery(figures, most_shown, "more sweep");
  page.table("The default beside the best value tried", sweeps_table(document.sweeps));
}

}  // namespace firmly::detail
