#pragma once

#include <firmly/reports/document.hpp>
#include <firmly/reports/groups.hpp>

// The tables that the terminal and the page both show. Cells hold raw text, which each view escapes.

namespace firmly::detail {

enum class Tone { plain, good, bad, doubtful, faint, excused };

struct Cell {
  std::string text;
  Tone tone = Tone::plain;
  double share = -1;  ///< If not negative, the page draws a bar beside the text, full at 1.
};

struct Column {
  std::string title;
  bool numeric = false;
};

struct Table {
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows;
};

Tone tone_of(Verdict verdict);
Tone tone_of(const Check& check);

/// The tone of the worst check, or `faint` if all were skipped.
Tone tone_of(const std::vector<const Check*>& checks);

/// A sign that tells the tone without colour.
std::string_view mark_of(Tone tone);

/// The settings and the reason of a run, on one line.
std::string note_on(const Solution& solution);

/// The checks of one subject that were not skipped.
Table checks_table(const std::vector<const Check*>& checks);

/// The skipped checks of one subject: each reason, with the laws that it stopped.
Table skipped_table(const std::vector<const Check*>& checks);

Table catalogue_table(const std::vector<Listing>& catalogue);
Table constants_table(const std::vector<Profile>& profiles);

/// The mutants that no law killed, with what would.
Table survivors_table(const std::vector<Mutation>& mutations);

/// "31 of 33 mutants were killed (93.9%)."
std::string mutation_score_text(const std::vector<Mutation>& mutations);

Table solutions_table(const std::vector<const Solution*>& solutions);
Table ranking_table(const std::vector<const Solution*>& ranked);

}  // namespace firmly::detail
