#include <algorithm>
#include <firmly/reports/page/page.hpp>

namespace firmly::detail {
namespace {

/// A method has one style in all figures: that of its place among `methods`.
Figure history_figure(const Group<Solution>& problem, const std::vector<Group<Solution>>& methods,
                      bool against_time) {
  Figure figure{.title = problem.name + (against_time ? ", by time" : ", by iterations"),
                .caption = against_time ? "The curve that falls furthest to the left is the quickest."
                                        : "Iterations do not depend on the machine, but differ in cost.",
                .x = {against_time ? "time in seconds" : "iterations", Spacing::logarithmic},
                .y = {"relative KKT residual", Spacing::logarithmic},
                .width = 440,
                .height = 290};
  for (const Solution* solution : problem.items) {
    const History& history = solution->history;
    if (history.residual.empty()) continue;
    const auto place = std::ranges::find(methods, solution->method, &Group<Solution>::name) - methods.begin();
    figure.series.push_back({solution->method, against_time ? history.seconds : history.iterations,
                             history.residual, nth_style(static_cast<std::size_t>(place))});
  }
  return figure;
}

void add_histories(Page& page, const Group<Solution>& problem, const std::vector<Group<Solution>>& methods) {
  const auto row = page.open("div", "figures pair");
  for (const bool against_time : {true, false}) {
    const Figure figure = history_figure(problem, methods, against_time);
    if (!figure.series.empty()) page.figure(figure);
  }
}

}  // namespace

void add_solutions(Page& page, const Document& document) {
  const auto methods = group_by(document.solutions, &Solution::method);
  if (const auto alone = those_of(document.solutions, std::not_fn(&Solution::compared)); !alone.empty()) {
    const auto section = page.section("solutions", "Solutions");
    page.table(solutions_table(alone));
    for (const auto& problem : group_by(alone, &Solution::problem)) add_histories(page, problem, methods);
  }

  const auto problems = ranked_comparisons(document);
  if (problems.empty()) return;
  const auto section = page.section("comparison", "Method comparison");
  page.markup(
      "<p>Methods are ranked by their time to an answer; one that reached none stays in the table with its "
      "reason. <em>Primal</em>, <em>dual</em> and <em>gap</em> are the KKT residuals at the last point. The "
      "figures follow the greatest of the three, each relative to the size of its terms.</p>\n");
  constexpr std::size_t most_problems_shown = 4;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    const auto folded = page.fold(problems[i].name, i < most_problems_shown, "plots");
    page.table(ranking_table(problems[i].items));
    add_histories(page, problems[i], methods);
  }
}

}  // namespace firmly::detail
