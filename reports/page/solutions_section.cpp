#include <algorithm>
#include <cmath>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/standings.hpp>

namespace firmly::detail {
namespace {

constexpr std::size_t distinct_colours = 7;

/// What a history is drawn against.
struct Effort {
  std::vector<double> History::*series;
  const char* name;
  const char* axis;
  const char* caption;
};

/// The last point, and those that lie visibly to the right of the one before on a logarithmic axis.
Series thinned_course(const Solution& run, const std::vector<double>& effort, SeriesStyle style) {
  constexpr double most_points = 24;
  const auto first = std::ranges::find_if(effort, [](double spent) { return spent > 0; });
  const double factor = first == effort.end() ? 1 : std::pow(effort.back() / *first, 1 / most_points);
  Series series{.label = run.method, .style = std::move(style)};
  for (std::size_t i = 0; i < effort.size(); ++i) {
    if (i > 0 && i + 1 < effort.size() && effort[i] <= factor * series.x.back()) continue;
    series.x.push_back(effort[i]);
    series.y.push_back(run.history.residual[i]);
  }
  if (series.x.size() == 1) series.style.marker = Marker::circle;
  return series;
}

/// Of the first few runs. A method keeps its style in all figures while there are colours enough.
void add_histories(Page& page, const Group<Solution>& problem, const std::vector<std::string>& methods) {
  const std::size_t most_runs = methods.size() <= distinct_colours ? distinct_colours : 5;
  auto runs = those_of(problem.items, [](const Solution& run) { return !run.history.residual.empty(); });
  const std::string selection = runs.size() > most_runs ? " The first five of the table are drawn." : "";
  runs.resize(std::min(runs.size(), most_runs));
  const auto row = page.open("div", "figures");
  for (const Effort& effort :
       {Effort{&History::seconds, "time", "time in seconds",
               "The curve furthest to the left is the quickest."},
        Effort{&History::iterations, "iterations", "iterations", "They differ in cost, but not by machine."},
        Effort{&History::oracle_calls, "oracle calls", "oracle calls",
               "Each is a prox, a product or a solve."}}) {
    Figure figure{.title = problem.name + ", by " + effort.name,
                  .caption = effort.caption + selection,
                  .x = {effort.axis, Spacing::logarithmic},
                  .y = {"relative KKT residual", Spacing::logarithmic},
                  .level = problem.items.front()->tolerance,
                  .has_key = runs.size() > 2};
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const std::vector<double>& spent = runs[i]->history.*effort.series;
      if (spent.size() != runs[i]->history.residual.size()) continue;
      const auto place =
          static_cast<std::size_t>(std::ranges::find(methods, runs[i]->method) - methods.begin());
      figure.series.push_back(
          thinned_course(*runs[i], spent, nth_style(methods.size() <= distinct_colours ? place : i)));
    }
    if (!figure.series.empty()) page.figure(figure);
  }
}

/// The two methods that are most often the quickest, and the first of the others.
std::vector<const Standing*> leaders_of(const League& league) {
  auto leaders = those_of(league.standings, [](const Standing& standing) { return standing.wins > 0; });
  std::ranges::stable_sort(leaders, std::greater<>(), &Standing::wins);
  leaders.resize(std::min<std::size_t>(leaders.size(), 2));
  for (const Standing& standing : league.standings) {
    if (leaders.size() < distinct_colours && std::ranges::count(leaders, &standing) == 0)
      leaders.push_back(&standing);
  }
  return leaders;
}

Figure performance_profile(const League& league) {
  Figure figure{.title = "Performance profile",
                .caption =
                    "The share of all problems that a method answers within a factor of the quickest "
                    "time (Dolan and Moré). Higher is better: the left edge shows how often it is the "
                    "quickest, and the right edge how often it answers at all.",
                .x = {"time over the quickest method's", Spacing::logarithmic},
                .y = {"share of the problems", Spacing::linear, {0, 1}},
                .width = 720,
                .height = 340};
  if (league.standings.size() > distinct_colours)
    figure.caption += " Colour marks those that rank highest or are most often the quickest.";
  double widest = 2;
  for (const Standing& standing : league.standings) {
    if (!standing.ratios.empty()) widest = std::max(widest, 1.5 * standing.ratios.back());
  }
  const double one_problem = 1 / static_cast<double>(league.problems.size());
  const auto leaders = leaders_of(league);
  std::size_t coloured = 0;
  for (const Standing& standing : league.standings) {
    const bool leads = std::ranges::count(leaders, &standing) > 0;
    Series steps{
        standing.method,
        {1},
        {0},
        leads ? nth_style(coloured++) : SeriesStyle{.colour = "#999999", .width = 0.8, .opacity = 0.45},
        leads};
    for (const double ratio : standing.ratios) {
      if (ratio > steps.x.back()) {
        const double share = steps.y.back();
        steps.x.insert(steps.x.end(), 2, ratio);
        steps.y.insert(steps.y.end(), 2, share);
      }
      steps.y.back() = std::min(1.0, steps.y.back() + one_problem);
    }
    steps.x.push_back(widest);
    steps.y.push_back(steps.y.back());
    figure.series.insert(leads ? figure.series.end() : figure.series.begin(),
                         std::move(steps));  // Leaders on top.
  }
  return figure;
}

void add_league(Page& page, const League& league) {
  page.element("p", rules_text(league));
  if (league.problems.size() > 1) {
    {
      const auto row = page.open("div", "figures wide");
      page.figure(performance_profile(league));
    }
    page.markup(
        "<p>Methods are ranked by the problems that they solved, and then by <em>mean time</em>: the "
        "geometric mean, shifted by 10 ms, over the problems that they were run on, with a failure charged "
        "at "
        "the time limit. <em>Over the best</em> divides it by that of the quickest answers to the same "
        "problems.</p>\n");
    page.table(standings_table(league));
    page.table("The quickest method on each problem", winners_table(league));
  }
  page.table(mishaps_table(league, false));
  std::vector<std::string> methods;
  methods.reserve(league.standings.size());
  for (const Standing& standing : league.standings) methods.push_back(standing.method);
  constexpr std::size_t most_problems_open = 4;
  for (const auto& problem : league.problems) {
    const auto folded = page.fold(problem.name, league.problems.size() <= most_problems_open, "plots");
    add_histories(page, problem, methods);
    const auto runs = page.open("div", "runs");
    page.table(ranking_table(problem.items));
  }
}

}  // namespace

void add_solutions(Page& page, const Document& document) {
  if (const auto alone = those_of(document.solutions, std::not_fn(&Solution::compared)); !alone.empty()) {
    const auto section = page.section("solutions", "Solutions");
    page.table(solutions_table(alone));
    for (const Solution* solution : alone) {
      if (is_answer(*solution) && !solution->reason.empty())
        page.element("p", solution->problem + ": " + solution->reason + ".");
    }
    std::vector<std::string> methods;
    for (const auto& method : group_by(alone, &Solution::method)) methods.push_back(method.name);
    for (const auto& problem : group_by(alone, &Solution::problem)) add_histories(page, problem, methods);
  }

  const auto leagues = leagues_of(document);
  if (leagues.empty()) return;
  const auto section = page.section("comparison", "Method comparison");
  page.markup(
      "<p>One check on the original problem judges every answer, and a method that reached none stays in the "
      "table with its reason. <em>Primal</em>, <em>dual</em> and <em>gap</em> are the KKT residuals at the "
      "best "
      "point, each relative to the size of its terms, and the figures follow the greatest of the three. A "
      "<em>time</em> is the median of repeated runs, and its <em>spread</em> is their range.</p>\n");
  for (const League& league : leagues) add_league(page, league);
}

}  // namespace firmly::detail
