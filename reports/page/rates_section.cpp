#include <algorithm>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/page/rate_figures.hpp>
#include <firmly/reports/rate_tables.hpp>

namespace firmly::detail {
namespace {

/// The first of each group, then the second of each, and so on; but violations before all.
std::vector<const Rate*> in_turns(const std::vector<Group<Rate>>& groups) {
  std::vector<const Rate*> order;
  for (std::size_t turn = 0, before = 1; before != order.size(); ++turn) {
    before = order.size();
    for (const auto& group : groups) {
      if (turn < group.items.size()) order.push_back(group.items[turn]);
    }
  }
  std::ranges::stable_partition(order, [](const Rate* rate) { return is_finding(*rate); });
  return order;
}

void add_problems(Page& page, const std::vector<Rate>& rates) {
  Table table{.columns = {{"problem"}, {"instance"}}};
  for (const auto& problem : group_by(rates, &Rate::problem)) {
    const std::string& about = problem.items.front()->about;
    if (!about.empty()) table.rows.push_back({{problem.name}, {about}});
  }
  if (!table.rows.empty()) page.table("The problems", table);
}

/// Each law gets a figure before any gets a second.
void add_leading_runs(Page& page, const std::vector<const Rate*>& runs) {
  constexpr std::size_t most_shown = 12;
  page.element("h3", "Observed against proved");
  page.markup(
      "<p>A run (solid) must stay on or below the bound of its theorem (dashed). The pale band is the fit: a "
      "linear factor <i>q</i>, for a fall like <i>q<sup>k</sup></i>, or an order <i>p</i>, for one like "
      "<i>k</i><sup>−<i>p</i></sup>, with a 95% interval unless that is narrower than the digits shown. A "
      "figure "
      "stops short where its run nears rounding level.</p>\n");
  std::vector<Figure> figures;
  figures.reserve(runs.size());
  std::size_t violations = 0;
  for (const Rate* rate : in_turns(group_by(runs, &Rate::law))) {
    figures.push_back(rate_figure(*rate));
    violations += is_finding(*rate) ? 1 : 0;
  }
  page.gallery(figures, std::max(most_shown, violations), "more bound");
}

void add_side_by_side(Page& page, const std::vector<Rate>& rates) {
  constexpr std::size_t most_drawn = 6;
  std::vector<Figure> figures = side_by_side_figures(rates);
  if (figures.empty()) return;
  figures.resize(std::min(figures.size(), most_drawn));
  page.element("h3", "Methods side by side");
  page.element("p",
               "Each run is divided by its first value, and measured in its method's own metric. An "
               "iteration costs more in some methods than in others.");
  page.gallery(figures, most_drawn, "more problem");
}

/// These stay off paper unless they are unfolded, and are limited so that the page stays light.
void add_other_runs(Page& page, std::vector<const Rate*> runs) {
  constexpr std::size_t most_drawn = 90;
  if (runs.empty()) return;
  const auto folded = page.fold(counted(std::ssize(runs), "other run") + ", by method");
  if (runs.size() > most_drawn) {
    runs.resize(most_drawn);
    page.element("p", "The " + std::to_string(most_drawn) +
                          " that rank highest under their bounds are drawn. A report on fewer methods or "
                          "problems draws all of its runs.");
  }
  for (const auto& method : group_by(runs, &Rate::method)) {
    const auto inner = page.fold(method.name);
    const auto row = page.open("div", "figures");
    for (const Rate* rate : method.items) page.figure(rate_figure(*rate));
  }
}

}  // namespace

void add_rates(Page& page, const Document& document) {
  constexpr std::size_t most_runs_in_full = 12;
  if (document.rates.empty()) return;
  const auto section = page.section("rates", "Convergence rates");
  page.markup(
      "<p><em>Tightness</em> is the greatest ratio of what was observed to what is proved: near 1 the "
      "instance all "
      "but attains the bound, and far below 1 the check could miss a small fault. " +
      tightness_text(document.rates) + "</p>\n");
  const bool in_full = document.rates.size() <= most_runs_in_full;
  if (in_full) {
    page.table(rates_table(document.rates));
  } else {
    page.table(bounds_table(document.rates));
    const auto folded = page.fold("All " + counted(std::ssize(document.rates), "run"));
    page.table(rates_table(document.rates));
  }
  add_problems(page, document.rates);

  const auto bounds = runs_by_bound(document.rates);
  std::vector<const Rate*> leading;
  std::vector<const Rate*> others;
  for (const Rate* rate : in_turns(bounds)) {
    const bool is_tightest =
        std::ranges::any_of(bounds, [&](const auto& bound) { return bound.items.front() == rate; });
    (in_full || is_tightest || is_finding(*rate) ? leading : others).push_back(rate);
  }
  add_leading_runs(page, leading);
  add_other_runs(page, std::move(others));
  add_side_by_side(page, document.rates);
}

}  // namespace firmly::detail
