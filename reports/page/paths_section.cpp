#include <algorithm>
#include <cmath>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>

namespace firmly::detail {
namespace {

constexpr std::size_t paths_in_a_figure = 4;

double extent_of(const std::vector<double>& values) {
  return values.empty() ? 0 : std::ranges::max(values) - std::ranges::min(values);
}

/// Whether the path goes so far astray that others would look like a point beside it.
bool strays(const IteratePath& path) {
  if (path.x.empty() || path.y.empty()) return false;
  const double distance = std::hypot(path.x.front() - path.solution_x, path.y.front() - path.solution_y);
  return std::max(extent_of(path.x), extent_of(path.y)) > 4 * distance;
}

/// A problem shows most if it has sets and several paths, which fill the plane rather than a line.
double interest_of(const Group<IteratePath>& problem) {
  const IteratePath& lead = *problem.items.front();
  const double aspect = extent_of(lead.x) / extent_of(lead.y);
  if (!(aspect > 0)) return 0;
  return std::min(aspect, 1 / aspect) * static_cast<double>(problem.items.size()) *
         (lead.sets.empty() ? 1 : 2);
}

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
    if (path.x.size() <= most_points_marked) style.marker = Marker::circle;
    figure.series.push_back({path.method, path.x, path.y, style});
  }
  break_coinciding_lines(figure);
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
  constexpr std::size_t most_shown = 6;
  if (document.paths.empty()) return;
  const auto section = page.section("paths", "Paths in the plane");
  page.element("p",
               "The answer that each iteration stands for, on the problems in two dimensions. Both axes have "
               "the same unit, and the sets of a problem are drawn in pale blue.");
  auto problems = group_by(document.paths, &IteratePath::problem);
  for (auto& problem : problems)
    std::ranges::stable_partition(problem.items, [](const IteratePath* path) { return !strays(*path); });
  std::ranges::stable_sort(problems, std::greater{},
                           [](const Group<IteratePath>& problem) { return interest_of(problem); });
  std::vector<Figure> figures;
  figures.reserve(document.paths.size());
  for (const auto& problem : problems) figures.push_back(paths_figure(problem, 0));
  for (const auto& problem : problems) {
    for (std::size_t first = paths_in_a_figure; first < problem.items.size(); first += paths_in_a_figure) {
      figures.push_back(paths_figure(problem, first));
    }
  }
  page.gallery(figures, most_shown, "more figure");
}

}  // namespace firmly::detail
