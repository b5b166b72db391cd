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

/// Which kernels allocate, of those that were counted. Empty if none was counted.
std::string allocation_finding(const std::vector<Group<Timing>>& kernels) {
  std::int64_t known = 0;
  std::vector<std::string> allocating;
  for (const Group<Timing>& kernel : kernels) {
    if (std::ranges::none_of(kernel.items, [](const Timing* row) { return row->allocations.has_value(); }))
      continue;
    ++known;
    if (std::ranges::any_of(kernel.items, [](const Timing* row) { return row->allocations > 0; }))
      allocating.push_back(kernel.name);
  }
  if (known == 0) return {};
  const std::string opening = "Heap allocations after warm-up were counted for " + counted(known, "kernel");
  if (allocating.empty()) return opening + ", and there were none.";
  return opening + fmt::format(", and found in {}.", fmt::join(allocating, ", "));
}

}  // namespace

void add_kernels(Page& page, const Document& document) {
  if (document.timings.empty()) return;
  const auto section = page.section("kernels", "Kernel speed");
  page.markup(
      "<p>Each kernel is timed beside a baseline in the same run, since their ratio depends less on the "
      "machine than either time. Lower is faster, and the rule at 1 is the speed of the baseline. For a "
      "method, a call is one step.</p>\n");
  const auto kernels = group_by(document.timings, &Timing::kernel);
  if (const std::string finding = allocation_finding(kernels); !finding.empty()) page.element("p", finding);
  page.table("All timings", timings_table(document.timings));

  std::vector<Figure> figures;
  std::ranges::transform(kernels, std::back_inserter(figures), kernel_figure);
  page.gallery(figures, 6, "more kernel");
}

}  // namespace firmly::detail
