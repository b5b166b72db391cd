#include <algorithm>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/page/rate_figures.hpp>
#include <firmly/reports/rate_tables.hpp>

namespace firmly::detail {
namespace {

constexpr std::size_t most_runs_in_full = 12;

/// The runs that lead the page and the others: each bound's tightest run and every violation lead, or all of
/// few.
std::vector<const Rate*> runs_that(bool lead, const std::vector<Rate>& rates) {
  const auto bounds = runs_by_bound(rates);
  const std::vector<const Rate*> runs = in_turns(bounds);
  const std::size_t leaders = rates.size() <= most_runs_in_full ? rates.size() : bounds.size();
  std::vector<const Rate*> chosen;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (lead == (i < leaders || is_finding(*runs[i]))) chosen.push_back(runs[i]);
  }
  return chosen;
}

/// A run shows most if it nears its bound after the first steps, turns linear, or has its exact worst case.
double interest_of(const Rate& rate) {
  constexpr std::size_t first_steps = 3;
  const double tightness = rate.tightness > 0 ? std::min(rate.tightness, 1.0) : 0;
  const bool turns = rate.decay && rate.decay->turns;
  return tightness * (tightest_point(rate).value_or(0) < first_steps ? 0.3 : 1) + (turns ? 0.3 : 0) +
         (rate.exact.empty() ? 0 : 0.5);
}

/// Puts violations first, and then runs of interest, avoiding the laws and the problems of those before.
void bring_forward(std::vector<const Rate*>& runs, std::size_t count) {
  const auto others = std::ranges::stable_partition(runs, [](const Rate* rate) { return is_finding(*rate); });
  for (auto next = others.begin(); next != runs.end() && count > 0; ++next, --count) {
    const auto best = std::ranges::max_element(next, runs.end(), {}, [&](const Rate* rate) {
      const auto laws = std::ranges::count(runs.begin(), next, rate->law, &Rate::law);
      const auto problems = std::ranges::count(runs.begin(), next, rate->problem, &Rate::problem);
      return interest_of(*rate) / static_cast<double>((1 + laws) * (1 + 5 * problems));
    });
    std::rotate(next, best, best + 1);
  }
}

void add_problems(Page& page, const std::vector<Rate>& rates) {
  Table table{.columns = {{"problem"}, {"instance"}}};
  for (const auto& problem : group_by(rates, &Rate::problem)) {
    const std::string& about = problem.items.front()->about;
    if (!about.empty()) table.rows.push_back({{problem.name}, {about}});
  }
  if (!table.rows.empty()) page.table("The problems", table);
}

void add_leading_runs(Page& page, std::vector<const Rate*> runs) {
  constexpr std::size_t most_shown = 12;
  bring_forward(runs, most_shown);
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
  for (const Rate* rate : runs) {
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

}  // namespace

void add_rates(Page& page, const Document& document) {
  if (document.rates.empty()) return;
  const auto section = page.section("rates", "Convergence rates");
  page.markup(
      "<p><em>Tightness</em> is the greatest ratio of what was observed to what is proved: near 1 the "
      "instance all "
      "but attains the bound, and far below 1 the check could miss a small fault. " +
      tightness_text(document.rates) + "</p>\n");
  if (document.rates.size() <= most_runs_in_full) {
    page.table(rates_table(document.rates));
  } else {
    page.table(bounds_table(document.rates));
    const auto folded = page.fold("All " + counted(std::ssize(document.rates), "run"));
    page.table(rates_table(document.rates));
  }
  add_problems(page, document.rates);
  add_leading_runs(page, runs_that(true, document.rates));
  add_side_by_side(page, document.rates);
}

/// These stay off paper unless they are unfolded, and are limited so that the page stays light.
void add_further_runs(Page& page, const Document& document) {
  constexpr std::size_t most_drawn = 90;
  std::vector<const Rate*> runs = runs_that(false, document.rates);
  if (runs.empty()) return;
  const auto section = page.section("further-runs", "Further runs");
  page.element("p", "The page folds away " + counted(std::ssize(runs), "run") +
                        " with more room under the bound than the tightest.");
  const auto folded = page.fold("By method");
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

}  // namespace firmly::detail
