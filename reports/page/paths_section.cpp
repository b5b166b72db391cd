#include <algorithm>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>

namespace firmly::detail {
namespace {

constexpr std::size_t paths_in_a_figure = 3;

/// The paths of one problem from position `first` on.
Figure paths_figure(const Group<IteratePath>& problem, std::size_t first) {
  constexpr std::size_t most_points_marked = 25;
  const IteratePath& lead = *problem.items[first];
  Figure figure{.title = "Iterates on " + problem.name,
                .caption = lead.about,
                .x = {"first coordinate"},
                .y = {"second coordinate"},
                .has_key = true,
                .equal_units = true,
                .height = 290};
  for (std::size_t i = first; i < std::min(problem.items.size(), first + paths_in_a_figure); ++i) {
    const IteratePath& path = *problem.items[i];
    SeriesStyle style = nth_style(i - first);
    style.width = 2.0 - 0.5 * static_cast<double>(i - first);  // So that paths which coincide all show.
    if (path.x.size() <= most_points_marked) style.marker = Marker::circle;
    figure.series.push_back({path.method, path.x, path.y, style});
  }
  if (!lead.x.empty() && !lead.y.empty()) {
    figure.series.push_back(
        {"start", {lead.x.front()}, {lead.y.front()}, {.stroke = Stroke::none, .marker = Marker::square}});
  }
  figure.series.push_back(
      {"solution", {lead.solution_x}, {lead.solution_y}, {.stroke = Stroke::none, .marker = Marker::cross}});
  for (const auto& set : lead.sets) figure.regions.push_back({set.x, set.y, set.name});
  return figure;
}

}  // namespace

void add_paths(Page& page, const Document& document) {
  if (document.paths.empty()) return;
  const auto section = page.section("paths", "Paths in the plane");
  page.element("p",
               "The answer that each iteration stands for, on the problems in two dimensions. Both axes have "
               "the same unit, and the sets of a problem are drawn in pale blue.");
  const auto problems = group_by(document.paths, &IteratePath::problem);
  std::vector<Figure> figures;
  figures.reserve(document.paths.size());
  for (const auto& problem : problems) figures.push_back(paths_figure(problem, 0));
  for (const auto& problem : problems) {
    for (std::size_t first = paths_in_a_figure; first < problem.items.size(); first += paths_in_a_figure) {
      figures.push_back(paths_figure(problem, first));
    }
  }
  page.gallery(figures, (problems.size() + 2) / 3 * 3, "more figure");
}

}  // namespace firmly::detail
