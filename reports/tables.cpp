#include <algorithm>
#include <cmath>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/tables.hpp>

namespace firmly::detail {
namespace {

Column numeric(std::string title) { return {std::move(title), true}; }

/// A table whose rows start with the given columns, and go on with the outcome of a solve.
Table outcome_table(std::vector<Column> columns) {
  columns.insert(columns.end(), {{"method"},
                                 {"status"},
                                 numeric("objective"),
                                 numeric("iterations"),
                                 numeric("oracle calls"),
                                 numeric("time"),
                                 numeric("primal"),
                                 numeric("dual"),
                                 numeric("gap")});
  return {.columns = std::move(columns)};
}

/// A figure that the run did not give is left out.
Cell figure_cell(double value, int digits) { return {std::isnan(value) ? "–" : rounded_text(value, digits)}; }

/// The range of the timings over their median, as in "12% in 5".
std::string spread_text(const Solution& solution) {
  if (solution.repeat_seconds.size() < 2 || solution.seconds <= 0) return "–";
  const auto [least, most] = std::ranges::minmax(solution.repeat_seconds);
  return fmt::format("{:.0f}% in {}", 100 * (most - least) / solution.seconds,
                     solution.repeat_seconds.size());
}

std::vector<Cell> outcome_row(std::string first, const Solution& solution) {
  const Tone failure = solution.compared ? Tone::doubtful : Tone::bad;
  return {{std::move(first)},
          {solution.method},
          {solution.status, is_answer(solution) ? Tone::good : failure},
          figure_cell(solution.objective, 13),
          {solution.iterations > 0 ? count_text(solution.iterations) : "–"},
          {solution.oracle_calls > 0 ? count_text(solution.oracle_calls) : "–"},
          {solution.seconds > 0 ? duration_text(solution.seconds) : "–"},
          figure_cell(solution.primal_residual, 2),
          figure_cell(solution.dual_residual, 2),
          figure_cell(solution.gap, 2)};
}

}  // namespace

Tone tone_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::holds:
      return Tone::good;
    case Verdict::violated:
      return Tone::bad;
    case Verdict::inconclusive:
      return Tone::doubtful;
    case Verdict::skipped:
      break;
  }
  return Tone::faint;
}

Tone tone_of(const Check& check) {
  if (is_finding(check)) return Tone::bad;
  if (is_excused(check)) return Tone::excused;
  return check.expected ? Tone::good : tone_of(check.verdict);
}

Tone tone_of(const std::vector<const Check*>& checks) {
  for (const Tone tone : {Tone::bad, Tone::excused, Tone::doubtful, Tone::good}) {
    if (std::ranges::any_of(checks, [&](const Check* check) { return tone_of(*check) == tone; })) return tone;
  }
  return Tone::faint;
}

std::string_view mark_of(Tone tone) {
  if (tone == Tone::good) return "✓";
  if (tone == Tone::bad) return "✗";
  if (tone == Tone::excused) return "!";
  return tone == Tone::doubtful ? "?" : "–";
}

std::string note_on(const Solution& solution) {
  std::string note;
  for (const Quantity& setting : solution.settings) {
    if (const auto* value = std::get_if<double>(&setting.value))
      note += (note.empty() ? "" : ", ") + setting.name + " " + rounded_text(*value);
  }
  if (!note.empty() && !solution.reason.empty()) note += "; ";
  for (const char character : solution.reason) note += character == '\n' ? "; " : std::string(1, character);
  return note;
}

Table checks_table(const std::vector<const Check*>& checks) {
  Table table{.columns = {{"law"}, {"verdict"}, numeric("cases"), {"evidence"}}};
  for (const Check* check : checks) {
    if (tone_of(*check) == Tone::faint) continue;
    const std::string evidence =
        check->failure_rate_bound
            ? "failure rate ≤ " + upper_bound_text(100 * *check->failure_rate_bound) + "%"
            : check->reason;
    table.rows.push_back({{check->law},
                          {std::string(outcome_of(*check)), tone_of(*check)},
                          {count_text(check->cases)},
                          {evidence, Tone::faint}});
  }
  return table;
}

Table skipped_table(const std::vector<const Check*>& checks) {
  Table table{.columns = {{"skipped because"}, {"laws"}}};
  const auto skipped = those_of(checks, [](const Check& check) { return tone_of(check) == Tone::faint; });
  for (const auto& reason : group_by(skipped, &Check::reason)) {
    std::string laws;
    for (const Check* check : reason.items) laws += (laws.empty() ? "" : ", ") + check->law;
    table.rows.push_back({{reason.name}, {laws}});
  }
  return table;
}

Table catalogue_table(const std::vector<Listing>& catalogue) {
  Table table{.columns = {{"kind"}, {"name"}, {"summary"}}};
  for (const Listing& listing : catalogue) {
    table.rows.push_back({{listing.kind, Tone::faint}, {listing.name}, {listing.summary}});
  }
  return table;
}

Table solutions_table(const std::vector<const Solution*>& solutions) {
  Table table = outcome_table({{"problem"}});
  for (const Solution* solution : solutions) table.rows.push_back(outcome_row(solution->problem, *solution));
  return table;
}

Table ranking_table(const std::vector<const Solution*>& ranked) {
  Table table = outcome_table({numeric("rank")});
  const auto after_time =
      std::ranges::find(table.columns, "time", &Column::title) - table.columns.begin() + 1;
  table.columns.insert(table.columns.begin() + after_time, numeric("spread"));
  const bool has_notes =
      std::ranges::any_of(ranked, [](const Solution* solution) { return !note_on(*solution).empty(); });
  if (has_notes) table.columns.push_back({"note"});
  for (const Solution* solution : ranked) {
    auto row = outcome_row(is_answer(*solution) ? std::to_string(table.rows.size() + 1) : "–", *solution);
    row.insert(row.begin() + after_time, Cell{spread_text(*solution), Tone::faint});
    if (has_notes) row.push_back({note_on(*solution), Tone::faint});
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table constants_table(const std::vector<Profile>& profiles) {
  Table table{.columns = {{"subject"}, {"constant"}, numeric("claimed"), numeric("the samples allow")}};
  for (const Profile& profile : profiles) {
    for (const auto& constant : profile.constants) {
      table.rows.push_back({{profile.subject},
                            {constant.name},
                            {constant.claimed ? rounded_text(*constant.claimed, 4) : "–"},
                            {(constant.is_upper_bound ? "≥ " : "≤ ") + rounded_text(constant.best, 4)}});
    }
  }
  return table;
}

Table survivors_table(const std::vector<Mutation>& mutations) {
  Table table{.columns = {{"subject"}, {"surviving mutant"}, {"what would expose it"}}};
  for (const Mutation& mutant : mutations) {
    if (!mutant.killed)
      table.rows.push_back({{mutant.subject}, {mutant.mutation, Tone::doubtful}, {mutant.advice}});
  }
  return table;
}

std::string mutation_score_text(const std::vector<Mutation>& mutations) {
  const std::int64_t killed = std::ranges::count_if(mutations, &Mutation::killed);
  const std::int64_t per_mille =
      1000 * killed / std::max<std::int64_t>(std::ssize(mutations), 1);  // Rounded down.
  return fmt::format("The laws killed {} of {} ({}.{}%).", count_text(killed),
                     counted(std::ssize(mutations), "mutant"), per_mille / 10, per_mille % 10);
}

}  // namespace firmly::detail
