#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/rate_tables.hpp>
#include <firmly/reports/standings.hpp>
#include <firmly/reports/terminal.hpp>
#include <firmly/reports/text.hpp>
#include <firmly/reports/timing_tables.hpp>
#include <firmly/reports/worst_case_findings.hpp>
#include <firmly/reports/worst_case_tables.hpp>
#include <sstream>

namespace firmly {
namespace detail {
namespace {

constexpr std::size_t most_subjects_in_full = 3;

/// Paragraphs of terminal text. All that it is given is made printable.
class Screen {
 public:
  explicit Screen(bool colour) : colour_(colour) {}

  [[nodiscard]] const std::string& text() const { return text_; }

  void paragraph() {
    if (!text_.empty()) text_ += '\n';
  }

  void heading(Tone tone, std::string_view title) {
    paragraph();
    text_ += painted(fmt::format("{} {}", mark_of(tone), printable(title)), tone) + '\n';
  }

  void lines(std::string_view text, std::size_t indent = 0, Tone tone = Tone::plain) {
    std::istringstream stream(printable_lines(text));
    for (std::string line; std::getline(stream, line);) {
      text_ += std::string(indent, ' ') + painted(line, tone) + '\n';
    }
  }

  /// Leaves out the line of titles where the first column has none.
  void table(const Table& table, std::size_t indent = 0) {
    if (table.rows.empty()) return;
    std::vector<Cell> titles;
    std::vector<std::size_t> widths;
    for (const Column& column : table.columns) {
      titles.push_back({column.title, Tone::faint});
      widths.push_back(display_width(printable(column.title)));
    }
    for (const auto& row : table.rows) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        widths[i] = std::max(widths[i], display_width(printable(row[i].text)));
      }
    }
    const auto print = [&](const std::vector<Cell>& row) {
      std::string line(indent, ' ');
      for (std::size_t i = 0; i < row.size(); ++i) {
        const std::string text = printable(row[i].text);
        const std::string padding(widths[i] - display_width(text), ' ');
        const std::string cell = painted(text, row[i].tone);
        line += (table.columns[i].numeric ? padding + cell : cell + padding) + "  ";
      }
      text_ += line.erase(line.find_last_not_of(' ') + 1) + '\n';
    };
    if (!titles.front().text.empty()) print(titles);
    std::ranges::for_each(table.rows, print);
  }

 private:
  [[nodiscard]] std::string painted(const std::string& text, Tone tone) const {
    if (!colour_ || tone == Tone::plain || text.empty()) return text;
    constexpr std::array codes{"", "32", "1;31", "33", "2", "35"};  // In the order of Tone.
    return fmt::format("\x1b[{}m{}\x1b[0m", codes.at(static_cast<std::size_t>(tone)), text);
  }

  bool colour_;
  std::string text_;
};

void show_listing(Screen& screen, const Listing& listing) {
  screen.paragraph();
  screen.lines(printable(listing.name + " (" + listing.kind + ")"));
  screen.lines(listing.summary, 4);
  if (listing.details.empty()) return;
  Table details{.columns = {{}, {}}};
  for (const auto& detail : listing.details) {
    std::istringstream stream(detail.text + '\n');
    std::string label = detail.label;
    for (std::string line; std::getline(stream, line); label.clear()) {
      details.rows.push_back({{label, Tone::faint}, {line}});
    }
  }
  screen.paragraph();
  screen.table(details, 4);
}

/// In full if all go by one name, as a rule and a law may.
void show_catalogue(Screen& screen, const std::vector<Listing>& catalogue) {
  if (group_by(catalogue, &Listing::name).size() != 1) return screen.table(catalogue_table(catalogue));
  for (const Listing& listing : catalogue) show_listing(screen, listing);
}

void show_evidence(Screen& screen, const Check& check, bool whole) {
  for (const std::string& line : evidence_lines(check, whole)) screen.lines(line, 4);
}

/// A refutation is what was asked for, so it is shown although it is no finding.
void show_refutations(Screen& screen, const Group<Check>& subject, bool verbose) {
  for (const Check* check : subject.items) {
    if (!check->expected || is_finding(*check)) continue;
    screen.heading(Tone::good, headline_of(*check));
    show_evidence(screen, *check, verbose);
  }
}

void show_subject(Screen& screen, const Group<Check>& subject, bool verbose) {
  screen.heading(tone_of(subject.items), subject.name + ": " + tally_text(subject.items));
  screen.table(checks_table(subject.items), 4);
  for (const auto& row : skipped_table(subject.items).rows) {
    screen.lines(printable(fmt::format("skipped ({}): {}", row[0].text, row[1].text)), 4, Tone::faint);
  }
  show_refutations(screen, subject, verbose);
}

void show_checks(Screen& screen, const std::vector<Check>& checks, bool verbose) {
  const auto subjects = group_by(checks, &Check::subject);
  if (verbose || subjects.size() <= most_subjects_in_full) {
    for (const auto& subject : subjects) show_subject(screen, subject, verbose);
    return;
  }
  Table table{.columns = {{}, {.numeric = true}, {}}};
  for (const auto& subject : subjects) {
    const Tone tone = tone_of(subject.items);
    double cases = 0;  // A sum of integers read from a file could overflow.
    for (const Check* check : subject.items) cases += static_cast<double>(check->cases);
    table.rows.push_back(
        {{fmt::format("{} {}", mark_of(tone), subject.name), tone},
         {counted(static_cast<std::int64_t>(std::clamp(cases, 0.0, 1e18)), "case"), Tone::faint},
         {tally_text(subject.items)}});
  }
  screen.paragraph();
  screen.table(table);
  // In a run of nothing but false claims, the refutations are the result.
  if (2 * std::ranges::count_if(checks, &Check::expected) >= std::ssize(checks)) {
    for (const auto& subject : subjects) show_refutations(screen, subject, verbose);
  }
}

void show_table(Screen& screen, const Table& table) {
  if (table.rows.empty()) return;
  screen.paragraph();
  screen.table(table);
}

void show_mutations(Screen& screen, const std::vector<Mutation>& mutations) {
  if (mutations.empty()) return;
  show_table(screen, survivors_table(mutations));
  screen.paragraph();
  screen.lines(mutation_score_text(mutations));
}

void show_rates(Screen& screen, const Document& document, bool verbose) {
  constexpr std::size_t most_rates_in_full = 30;
  if (verbose || document.rates.size() <= most_rates_in_full) {
    show_table(screen, rates_table(document.rates));
    show_table(screen, sweeps_table(document.sweeps));
    return;
  }
  show_table(screen, bounds_table(document.rates));
  screen.paragraph();
  screen.lines(tightness_text(document.rates));
  screen.lines("Each bound is shown on its tightest run; --verbose lists every run and the step sweeps.", 0,
               Tone::faint);
}

void show_excerpt(Screen& screen, const Excerpt& excerpt) {
  if (excerpt.table.rows.empty()) return;
  if (!excerpt.lead.empty()) screen.paragraph();
  screen.lines(excerpt.lead, 4);
  screen.table(excerpt.table, excerpt.lead.empty() ? 4 : 6);
  if (!excerpt.omitted.empty()) screen.lines(excerpt.omitted + "; --verbose shows all.", 4, Tone::faint);
}

/// A finding tells its own reason and counterexample.
void show_worst_case(Screen& screen, const WorstCase& row, bool verbose) {
  screen.heading(tone_of(row), row.method + ": " + question_text(row));
  screen.lines(printable(conditions_text(row)), 4);
  screen.table(figures_table(row), 4);
  screen.lines(row.status + (row.reason.empty() || is_finding(row) ? "" : ": " + row.reason), 4,
               tone_of(row));
  if (!is_refuted(row)) show_excerpt(screen, instance_excerpt(row, verbose));
  show_excerpt(screen, proof_excerpt(row, verbose));
}

void show_worst_cases(Screen& screen, const Document& document, bool verbose) {
  const std::vector<WorstCase>& rows = document.worst_cases;
  const bool in_full = verbose || std::max(rows.size(), document.tunings.size()) <= most_subjects_in_full;
  for (const Tuning& tuning : document.tunings) {
    screen.heading(std::isnan(tuning.best) ? Tone::doubtful : Tone::good, tuning_title(tuning));
    if (in_full) show_excerpt(screen, tuning_excerpt(tuning, verbose));
    screen.lines(printable(best_value_text(tuning)), 4);
  }
  if (in_full || rows.empty()) {
    for (const WorstCase& row : rows) show_worst_case(screen, row, verbose);
    return;
  }
  show_table(screen, worst_cases_table(rows));
  screen.paragraph();
  for (const WorstCase& row : rows) {
    if (!row.reason.empty() && !is_finding(row)) screen.lines(printable(reason_text(row)), 0, tone_of(row));
  }
  screen.lines(
      "The bounds are numerical, not rigorous; --verbose shows each instance and the outline of a proof.", 0,
      Tone::faint);
}

void show_league(Screen& screen, const League& league, bool verbose) {
  const bool in_full = verbose || league.problems.size() <= most_subjects_in_full;
  if (in_full) {
    for (const auto& problem : league.problems) {
      screen.paragraph();
      screen.lines(printable(problem.name));
      screen.table(ranking_table(problem.items), 2);
    }
  } else {
    show_table(screen, winners_table(league));
  }
  show_table(screen, mishaps_table(league, !in_full));
  if (league.problems.size() > 1) show_table(screen, standings_table(league));
  screen.paragraph();
  screen.lines(rules_text(league));
  if (league.problems.size() > 1) {
    screen.lines("The mean is geometric, shifted by 10 ms, and charges a failure at the time limit.", 0,
                 Tone::faint);
  }
  if (!in_full)
    screen.lines("--verbose lists every run, with its status and the spread of its times.", 0, Tone::faint);
}

void show_solutions(Screen& screen, const Document& document, bool verbose) {
  const auto alone = those_of(document.solutions, std::not_fn(&Solution::compared));
  show_table(screen, solutions_table(alone));
  for (const Solution* solution : alone) {
    if (is_answer(*solution) && !solution->reason.empty())
      screen.heading(Tone::good, solution->problem + " is " + solution->status + ": " + solution->reason);
  }
  for (const League& league : leagues_of(document)) show_league(screen, league, verbose);
}

void show_timings(Screen& screen, const Document& document, bool verbose) {
  constexpr std::size_t most_rows_in_full = 40;
  const std::vector<Timing>& timings = document.timings;
  if (timings.empty()) return;
  const bool in_full = verbose || timings.size() <= most_rows_in_full;
  std::vector<Timing> by_size;
  std::vector<Timing> singly;
  for (const Timing& timing : timings) (in_full || timing.bytes == 0 ? singly : by_size).push_back(timing);
  show_table(screen, timings_table(singly));
  show_table(screen, ratios_table(by_size));
  if (!by_size.empty())
    screen.lines("Time per entry, GB/s and allocations are at the largest size; --verbose shows each.", 0,
                 Tone::faint);
  if (!document.machine.simd.empty()) screen.lines("SIMD target: " + document.machine.simd, 0, Tone::faint);
  if (timings.size() > 1) show_table(screen, baselines_table(timings));
  show_table(screen, changes_table(timings));
  if (const std::string changes = changes_text(timings); !changes.empty()) {
    screen.paragraph();
    screen.lines(changes);
  }
}

void show_findings(Screen& screen, const Document& document, const std::vector<Finding>& findings, Tone tone,
                   bool verbose) {
  for (const Finding& finding : findings) {
    screen.heading(tone, finding.headline);
    screen.lines(finding.explanation, 4);
    if (finding.counterexample != nullptr)
      show_excerpt(screen, instance_excerpt(*finding.counterexample, verbose));
    if (finding.check == nullptr || (tone == Tone::excused && !verbose)) continue;
    show_evidence(screen, *finding.check, verbose);
    if (finding.other_laws.empty()) continue;
    screen.lines(printable(fmt::format("also: {}", fmt::join(finding.other_laws, ", "))), 4);
    if (!verbose) continue;
    for (const Check& check : document.checks) {
      if (&check == finding.check || check.subject != finding.check->subject || tone_of(check) != tone ||
          check.known_failure != finding.check->known_failure) {
        continue;
      }
      screen.heading(tone, headline_of(check));
      show_evidence(screen, check, verbose);
    }
  }
}

void show_summary(Screen& screen, const Document& document) {
  const std::string coverage = coverage_text(document);
  if (coverage.empty() && !document.catalogue.empty() && !document.interrupted) return;
  screen.paragraph();
  screen.lines(fmt::format("{}{}{}{}.", document.interrupted ? "Interrupted, so this is only a part. " : "",
                           conclusion_text(document), coverage.empty() ? "" : " in ", coverage),
               0, has_findings(document) ? Tone::bad : Tone::plain);
}

}  // namespace
}  // namespace detail

std::string to_terminal(const Document& document, TerminalOptions options) {
  detail::Screen screen(options.colour);
  detail::show_catalogue(screen, document.catalogue);
  detail::show_checks(screen, document.checks, options.verbose);
  if (options.verbose || document.profiles.size() <= detail::most_subjects_in_full) {
    detail::show_table(screen, detail::constants_table(document.profiles));
  }
  detail::show_mutations(screen, document.mutations);
  detail::show_rates(screen, document, options.verbose);
  detail::show_worst_cases(screen, document, options.verbose);
  detail::show_solutions(screen, document, options.verbose);
  detail::show_timings(screen, document, options.verbose);
  detail::show_findings(screen, document, detail::known_failures_of(document), detail::Tone::excused,
                        options.verbose);
  detail::show_findings(screen, document, detail::findings_of(document), detail::Tone::bad, options.verbose);
  detail::show_summary(screen, document);
  return screen.text();
}

}  // namespace firmly
