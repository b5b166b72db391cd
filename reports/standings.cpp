#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/standings.hpp>
#include <limits>
#include <set>

namespace firmly::detail {
namespace {

bool is_timed_answer(const Solution& run) {
  return is_answer(run) && std::isfinite(run.seconds) && run.seconds >= 0;
}

bool was_entered(const Solution& run) {
  return run.status != "not-applicable" && run.status != "interrupted";
}

/// A result that names no limit is charged the longest time that any run on its problem took.
double charged_seconds(const Solution& run, const Group<Solution>& problem) {
  if (is_timed_answer(run)) return run.seconds;
  if (run.time_limit && std::isfinite(*run.time_limit)) return *run.time_limit;
  double longest = 0;
  for (const Solution* other : problem.items) longest = std::max(longest, other->seconds);
  return longest;
}

double shifted_geometric_mean(const std::vector<double>& seconds) {
  constexpr double shift = 0.01;
  double sum = 0;
  for (const double time : seconds) sum += std::log1p(time / shift);
  return shift * std::expm1(sum / static_cast<double>(seconds.size()));
}

/// Of two times, either of which a coarse clock may give as zero.
double time_ratio(double seconds, double best) {
  constexpr double tick = 1e-9;
  return std::max(seconds, tick) / std::max(best, tick);
}

Standing standing_of(const std::string& method, const std::vector<Group<Solution>>& problems) {
  Standing standing{.method = method};
  std::vector<double> times;
  std::vector<double> best_times;
  for (const auto& problem : problems) {
    const auto run = std::ranges::find_if(
        problem.items, [&](const Solution* item) { return item->method == method && was_entered(*item); });
    if (run == problem.items.end()) continue;
    times.push_back(charged_seconds(**run, problem));
    best_times.push_back(charged_seconds(*problem.items.front(), problem));
    if (!is_timed_answer(**run)) continue;
    standing.ratios.push_back(time_ratio(times.back(), best_times.back()));
    if (times.back() == best_times.back()) ++standing.wins;
  }
  std::ranges::sort(standing.ratios);
  standing.entered = std::ssize(times);
  standing.mean_seconds =
      times.empty() ? std::numeric_limits<double>::infinity() : shifted_geometric_mean(times);
  standing.best_mean_seconds = times.empty() ? 0 : shifted_geometric_mean(best_times);
  return standing;
}

League league_of(const std::vector<const Solution*>& rows) {
  const auto is_unreadable = [](const Solution& row) { return row.status == "unreadable"; };
  const auto runs = those_of(rows, std::not_fn(is_unreadable));
  League league{.tolerance = rows.front()->tolerance,
                .problems = group_by(runs, &Solution::problem),
                .unreadable = those_of(rows, is_unreadable)};
  for (auto& problem : league.problems) {
    std::ranges::stable_sort(problem.items, {}, [](const Solution* run) {
      return std::pair(!is_answer(*run),
                       is_timed_answer(*run) ? run->seconds : std::numeric_limits<double>::infinity());
    });
  }
  for (const auto& method : group_by(runs, &Solution::method))
    league.standings.push_back(standing_of(method.name, league.problems));
  std::ranges::stable_sort(league.standings, {}, [](const Standing& standing) {
    return std::pair(-std::ssize(standing.ratios), standing.mean_seconds);
  });
  return league;
}

}  // namespace

std::vector<League> leagues_of(const Document& document) {
  const auto by_tolerance =
      group_by(those_of(document.solutions, &Solution::compared),
               [](const Solution& row) { return exact_text(row.tolerance.value_or(0)); });
  std::vector<League> leagues;
  leagues.reserve(by_tolerance.size());
  for (const auto& rows : by_tolerance) leagues.push_back(league_of(rows.items));
  return leagues;
}

std::string rules_text(const League& league) {
  std::set<std::string> limits;
  std::set<std::string> budgets;
  for (const auto& problem : league.problems) {
    for (const Solution* run : problem.items) {
      if (run->time_limit) limits.insert(duration_text(*run->time_limit));
      if (run->trials > 0) budgets.insert(count_text(run->trials));
    }
  }
  const auto either = [](const std::set<std::string>& texts) {
    std::string joined;
    for (const std::string& text : texts) joined += (joined.empty() ? "" : " or ") + text;
    return joined;
  };
  std::string text = "Time to a KKT accuracy";
  if (league.tolerance) text += " of " + rounded_text(*league.tolerance);
  if (!limits.empty()) text += " within " + either(limits);
  text += ", set-up included.";
  if (budgets.empty()) return text;
  return text + (either(budgets) == "1" ? " No method was tuned: each had one trial."
                                        : " Each method with a step had " + either(budgets) +
                                              " trials of it, and only the best is timed.");
}

Table standings_table(const League& league) {
  Table table{.columns = {{"rank", true},
                          {"method"},
                          {"solved", true},
                          {"run on", true},
                          {"quickest on", true},
                          {"mean time", true},
                          {"over the best", true}}};
  for (const Standing& standing : league.standings) {
    const auto solved = std::ssize(standing.ratios);
    const bool ran = standing.entered > 0;
    table.rows.push_back(
        {{solved > 0 ? std::to_string(table.rows.size() + 1) : "–"},
         {standing.method},
         {count_text(solved), Tone::plain,
          static_cast<double>(solved) / static_cast<double>(league.problems.size())},
         {count_text(standing.entered)},
         {count_text(standing.wins), standing.wins > 0 ? Tone::good : Tone::faint},
         {ran ? duration_text(standing.mean_seconds) : "–"},
         {ran ? fmt::format("{:.1f}×", time_ratio(standing.mean_seconds, standing.best_mean_seconds))
              : "–"}});
  }
  return table;
}

Table winners_table(const League& league) {
  Table table{.columns = {{"problem"}, {"answered by", true}, {"quickest"}, {"time", true}}};
  for (const auto& problem : league.problems) {
    const Solution& first = *problem.items.front();
    const bool answered = is_answer(first);
    table.rows.push_back({{problem.name},
                          {count_text(std::ssize(those_of(problem.items, is_answer))) + " of " +
                               count_text(std::ssize(those_of(problem.items, was_entered))),
                           answered ? Tone::plain : Tone::doubtful},
                          {answered ? first.method : "–"},
                          {answered ? duration_text(first.seconds) : "–"}});
  }
  return table;
}

Table mishaps_table(const League& league, bool runs) {
  Table table{.columns = {{"problem"}, {"method"}, {"status"}, {"reason"}}};
  const auto add = [&](const Solution* row) {
    table.rows.push_back({{row->problem}, {row->method}, {row->status, Tone::doubtful}, {note_on(*row)}});
  };
  std::ranges::for_each(league.unreadable, add);
  if (!runs) return table;
  for (const auto& problem : league.problems) {
    for (const Solution* run : problem.items) {
      if (!is_answer(*run) && !run->reason.empty()) add(run);
    }
  }
  return table;
}

}  // namespace firmly::detail
