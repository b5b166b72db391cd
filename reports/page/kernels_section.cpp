#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/timing_tables.hpp>

namespace firmly::detail {
namespace {

using TimingMeasure = double (*)(const Timing&);

double nanoseconds_per_entry(const Timing& row) { return 1e9 * row.seconds / static_cast<double>(row.size); }
double gigabytes_per_second(const Timing& row) { return static_cast<double>(row.bytes) / row.seconds / 1e9; }
double ratio_of_times(const Timing& row) { return row.ratio; }

void add_curve(Figure& figure, std::string label, const std::vector<const Timing*>& rows,
               TimingMeasure measure) {
  constexpr std::array markers{Marker::circle, Marker::square, Marker::diamond};
  Series series{.label = std::move(label), .style = nth_style(figure.series.size())};
  series.style.marker = markers.at(figure.series.size() % markers.size());
  for (const Timing* row : rows) {
    series.x.push_back(static_cast<double>(row->size));
    series.y.push_back(measure(*row));
  }
  figure.series.push_back(std::move(series));
}

/// Axes over the sizes of these rows, with a rule where the input and the output fill each cache.
Figure figure_over_sizes(std::string title, std::string quantity, const std::vector<const Timing*>& rows,
                         const Machine& machine) {
  Figure figure{.title = std::move(title),
                .x = {"entries", Spacing::logarithmic},
                .y = {std::move(quantity), Spacing::logarithmic}};
  const Timing& largest = *rows.back();
  for (std::size_t level = 0; level < machine.caches.size() && largest.bytes > 0; ++level) {
    const double share = static_cast<double>(machine.caches[level]) / static_cast<double>(largest.bytes);
    const double entries = share * static_cast<double>(largest.size);
    if (share <= 1 && entries >= static_cast<double>(rows.front()->size))
      figure.marks.push_back({"L" + std::to_string(level + 1), entries});
  }
  return figure;
}

/// The usual shape against each baseline.
Figure ratio_figure(const std::vector<const Timing*>& rows, const Machine& machine) {
  Figure figure = figure_over_sizes(rows.front()->kernel, "kernel time ÷ baseline time", rows, machine);
  figure.level = 1;
  std::vector<std::string> at_largest;
  std::optional<std::int64_t> size_named;
  for (const auto& baseline : group_by(rows, &Timing::baseline)) {
    add_curve(figure, "÷ " + baseline.name, baseline.items, ratio_of_times);
    const Timing& largest = *baseline.items.back();
    // A slow baseline may have stopped at a smaller size.
    std::string opening;
    if (size_named != largest.size)
      opening = fmt::format("{} {} entries {}", size_named ? "at" : "At", count_text(largest.size),
                            size_named ? "" : "a call takes ");
    size_named = largest.size;
    at_largest.push_back(opening + rounded_text(largest.ratio) + " times as long as " + baseline.name);
  }
  figure.caption = fmt::format("{}.", fmt::join(at_largest, ", and "));
  return figure;
}

/// A curve for each shape, from the rows with this baseline.
Figure shapes_figure(Figure figure, const std::vector<const Timing*>& rows, const std::string& baseline,
                     TimingMeasure measure) {
  const auto chosen = those_of(rows, [&](const Timing& row) { return row.baseline == baseline; });
  for (const auto& shape : group_by(chosen, &Timing::shape))
    add_curve(figure, shape.name.empty() ? "a step" : shape.name, shape.items, measure);
  return figure;
}

void add_kernel_figures(std::vector<Figure>& figures, Group<Timing> kernel, const Machine& machine) {
  std::ranges::stable_sort(kernel.items, {}, &Timing::size);
  const std::vector<const Timing*>& rows = kernel.items;
  const Timing& first = *rows.front();
  figures.push_back(ratio_figure(group_by(rows, &Timing::shape).front().items, machine));
  if (first.size == rows.back()->size) return;
  const auto add = [&](const std::string& title, const std::string& quantity, const std::string& baseline,
                       TimingMeasure measure, const std::string& caption) {
    figures.push_back(shapes_figure(figure_over_sizes(kernel.name + ": " + title, quantity, rows, machine),
                                    rows, baseline, measure));
    figures.back().caption = caption;
  };
  add("time", "nanoseconds per entry", first.baseline, nanoseconds_per_entry,
      first.exponent ? "From 500 entries on, the time of a call grows as n^" + rounded_text(*first.exponent) +
                           ", the cost of leaving each cache included."
                     : "A level curve is linear time.");
  if (first.bytes > 0) {
    add("bandwidth", "GB/s", first.baseline, gigabytes_per_second,
        "The bytes of the input and the output, each counted once, over the time of a call.");
  }
  if (std::ranges::any_of(
          rows, [&](const Timing* row) { return row->baseline == "condat" && row->shape != first.shape; })) {
    add("shapes", "kernel time ÷ condat time", "condat", ratio_of_times,
        "Against Condat's algorithm on each shape of input; below the rule is faster.");
    figures.back().level = 1;
  }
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
      "method, a call is one step. The upright rules mark where the input and the output fill each "
      "cache.</p>\n");
  const auto kernels = group_by(document.timings, &Timing::kernel);
  if (const std::string finding = allocation_finding(kernels); !finding.empty()) page.element("p", finding);
  if (const std::string changes = changes_text(document.timings); !changes.empty())
    page.element("p", changes);
  if (const Table changes = changes_table(document.timings); !changes.rows.empty())
    page.table("Changes", changes);
  page.table(baselines_table(document.timings));
  page.table("Ratios by size", ratios_table(document.timings));
  page.table("All timings", timings_table(document.timings));

  std::vector<Figure> figures;
  for (const Group<Timing>& kernel : kernels) add_kernel_figures(figures, kernel, document.machine);
  page.gallery(figures, 9, "more figure");
}

}  // namespace firmly::detail
