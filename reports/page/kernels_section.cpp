#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>

namespace firmly::detail {
namespace {

Figure kernel_figure(const Group<Timing>& kernel) {
  constexpr std::array markers{Marker::circle, Marker::square, Marker::diamond};
  Figure figure{.title = kernel.name,
                .x = {"entries", Spacing::logarithmic},
                .y = {"kernel time ÷ baseline time", Spacing::logarithmic},
                .level = 1};
  std::vector<std::string> at_largest;
  for (auto& baseline : group_by(kernel.items, &Timing::baseline)) {
    std::ranges::stable_sort(baseline.items, {}, &Timing::size);
    Series series{.label = "÷ " + baseline.name, .style = nth_style(figure.series.size())};
    series.style.marker = markers.at(figure.series.size() % markers.size());
    for (const Timing* timing : baseline.items) {
      series.x.push_back(static_cast<double>(timing->size));
      series.y.push_back(timing->ratio);
    }
    figure.series.push_back(std::move(series));
    const Timing& largest = *baseline.items.back();
    at_largest.push_back(fmt::format("{} times as long as {} at {} entries", rounded_text(largest.ratio),
                                     baseline.name, count_text(largest.size)));
  }
  figure.caption = fmt::format("A call takes {}.", fmt::join(at_largest, ", and "));
  return figure;
}

}  // namespace

void add_kernels(Page& page, const Document& document) {
  if (document.timings.empty()) return;
  const auto section = page.section("kernels", "Kernel speed");
  page.markup(
      "<p>Each kernel is timed beside a baseline in the same run, since their ratio depends less on the "
      "machine than either time. Lower is faster, and the rule at 1 is the speed of the baseline.</p>\n");
  page.table("All timings", timings_table(document.timings));

  std::vector<Figure> figures;
  std::ranges::transform(group_by(document.timings, &Timing::kernel), std::back_inserter(figures),
                         kernel_figure);
  page.gallery(figures, 6, "more kernel");
}

}  // namespace firmly::detail
