#include <firmly/problems/formats/line_reader.hpp>
#include <firmly/properties/traces/logging_slips.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Whether a bracket opens a list of numbers, other than one that is the whole line, which can be read.
bool shows_printed_array(std::string_view line) {
  const std::size_t open = line.find('[');
  if (open == std::string_view::npos || (open == 0 && line.find(']') == line.size() - 1)) return false;
  const std::size_t entry = line.find_first_not_of("[ -", open);
  return (open == 0 || std::string_view(" \t(=:,").find(line[open - 1]) != std::string_view::npos) &&
         entry != std::string_view::npos && line[entry] >= '0' && line[entry] <= '9';
}

bool holds_printed_arrays(const std::string& path, const InputLimits& limits) {
  constexpr std::int64_t surveyed_lines = 20;
  try {
    if (!std::filesystem::is_regular_file(path)) return false;  // A pipe cannot be read again.
    LineReader lines(path, limits);
    for (auto line = lines.next(); line && lines.line() <= surveyed_lines; line = lines.next()) {
      if (shows_printed_array(*line)) return true;
    }
  } catch (const std::runtime_error&) {
    // It is no text at all.
  }
  return false;
}

}  // namespace

NumberTable read_logged_table(const std::string& path, const TableOptions& options) {
  try {
    return read_table(path, options);
  } catch (const std::runtime_error& refusal) {
    if (!holds_printed_arrays(path, options.limits)) throw;
    throw std::runtime_error(
        std::string(refusal.what()) +
        ". This looks like the output of print(x), which wraps and shortens arrays; write each "
        "iterate with print(*x.tolist()), or all with numpy.savetxt or numpy.save");
  }
}

void remove_row(NumberTable& table, Index row) {
  const auto erase = [row](auto& entries, Index width) {
    if (!entries.empty()) entries.erase(entries.begin() + row * width, entries.begin() + (row + 1) * width);
  };
  table.may_be_cut = table.may_be_cut && row + 1 < table.height();
  erase(table.values, table.width());
  erase(table.digits, table.width());
  erase(table.lines, 1);
}

bool drop_repeated_start(NumberTable& table, std::vector<std::string>& notes) {
  const auto repeats = [&](Index row) {
    const auto start = table.values.begin() + row * table.width();
    return std::equal(start - table.width(), start, start);
  };
  if (table.height() < 4 || !repeats(1) || repeats(2)) return false;
  notes.emplace_back("the start seems to be logged twice, so the first row is left out");
  remove_row(table, 0);
  return true;
}

bool looks_transposed(const Matrix& iterates) {
  constexpr Index fewest_to_tell = 6;
  if (iterates.rows() < fewest_to_tell) return false;
  const auto step = [&](Index k) { return (iterates.row(k) - iterates.row(k - 1)).norm(); };
  const double first = step(1);
  double shortest = first;
  for (Index k = 2; k < iterates.rows(); ++k) {
    const double length = step(k);
    if (length > shortest + first / 100) return false;
    shortest = std::min(shortest, length);
  }
  return shortest < first;
}

}  // namespace firmly::detail
