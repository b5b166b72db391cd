#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>

namespace firmly::detail {
namespace {

/// Whether the bound falls, and is a straight line against a linear axis of iterations.
bool has_geometric_bound(const Rate& rate) {
  const std::size_t count = std::min(rate.iterations.size(), rate.bound.size());
  if (count < 3) return false;
  const auto slope_to = [&](std::size_t i) {
    return (std::log(rate.bound[i]) - std::log(rate.bound[0])) / (rate.iterations[i] - rate.iterations[0]);
  };
  const double overall = slope_to(count - 1);
  return std::abs(slope_to(count / 2) - overall) < -0.02 * overall;
}

Figure rate_figure(const Rate& rate) {
  Axis axis{"iteration k", has_geometric_bound(rate) ? Spacing::linear : Spacing::logarithmic};
  std::vector<double> x = rate.iterations;
  if (axis.spacing == Spacing::logarithmic && !x.empty() && x.front() == 0) {
    axis.title = "iteration k + 1";
    for (double& iteration : x) ++iteration;
  }
  return {.title = fmt::format("{} on {}", rate.method, rate.problem),
          .caption = fmt::format("{}{}{}. Verdict: {}, with tightness {}.", rate.law,
                                 rate.statement.empty() ? "" : ": ", rate.statement, to_string(rate.verdict),
                                 rounded_text(rate.tightness, is_finding(rate) ? 6 : 3)),
          .x = axis,
          .y = {rate.quantity.empty() ? "observed quantity" : rate.quantity, Spacing::logarithmic},
          .series = {{"observed", x, rate.observed, nth_style(is_finding(rate) ? 1 : 0)},
                     {"bound", x, rate.bound, {.stroke = Stroke::dashed}}}};
}

}  // namespace

void add_rates(Page& page, const Document& document) {
  if (document.rates.empty()) return;
  const auto section = page.section("rates", "Convergence rates");
  page.markup(
      "<p>Each figure sets one run (solid) beside the bound that its theorem gives (dashed). The run must "
      "stay on or below the bound. <em>Tightness</em> is the greatest ratio of observed to bound: near 1 the "
      "instance all but attains the bound, and far below 1 the check could miss a small fault.</p>\n");
  page.table("All runs, with their tightness", rates_table(document.rates));

  constexpr std::size_t most_figures_shown = 12;
  std::size_t figures = 0;
  const auto groups = page.open("div", "groups");
  for (const auto& method : group_by(document.rates, &Rate::method)) {
    const bool violated =
        std::ranges::any_of(method.items, [](const Rate* rate) { return is_finding(*rate); });
    const auto folded = page.fold(method.name, violated || figures < most_figures_shown, "plots");
    const auto row = page.open("div", "figures");
    for (const Rate* rate : method.items) page.figure(rate_figure(*rate));
    figures += method.items.size();
  }
}

}  // namespace firmly::detail
