#include <firmly/problems/formats/delimited.hpp>
#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/file_format.hpp>
#include <firmly/problems/formats/npy.hpp>
#include <firmly/problems/formats/number_table.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <charconv>

namespace firmly::detail {
namespace {

std::optional<Index> position_in(std::string_view word) {
  if (word.starts_with('#')) word.remove_prefix(1);
  Index position = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), position);
  return error == std::errc() && end == word.data() + word.size() ? std::optional(position) : std::nullopt;
}

/// Those of that very name, or else those that match it in any letter case.
std::vector<Index> columns_named(const std::vector<FileColumn>& columns, const std::string& word) {
  std::vector<Index> exact;
  std::vector<Index> alike;
  const std::string pattern = lower_case(word);
  Index index = 0;
  for (const FileColumn& column : columns) {
    if (column.name == word) exact.push_back(index);
    if (matches(pattern, lower_case(column.name))) alike.push_back(index);
    ++index;
  }
  return exact.empty() ? alike : exact;
}

std::vector<Index> columns_meant(const std::vector<FileColumn>& columns, const std::string& word) {
  std::vector<Index> found = columns_named(columns, word);
  const std::optional<Index> position = position_in(word);
  const auto placed = std::ranges::find(columns, position.value_or(0), &FileColumn::position);
  if (placed != columns.end() && std::ranges::count(found, placed - columns.begin()) == 0)
    found.push_back(placed - columns.begin());
  if (found.empty()) {
    std::vector<std::string> names = names_of(columns);
    std::erase(names, "");
    require(!position && !names.empty(), "there is no column \"{}\"; give a position from 1 to {}", word,
            columns.back().position);
    throw std::invalid_argument(unknown_name("column", word, names));
  }
  const auto position_at = [&](Index index) { return columns[static_cast<std::size_t>(index)].position; };
  require(found.size() == 1 || word.find_first_of("*?") != std::string::npos,
          "\"{0}\" may be the column at position {1} or that at {2}; write #{1} or #{2}", word,
          position_at(found.front()), position_at(found.back()));
  return found;
}

template <class Entry>
void remove_every(std::vector<Entry>& entries, Index first, Index stride) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (static_cast<Index>(i) % stride != first) entries[kept++] = entries[i];
  }
  entries.resize(kept);
}

}  // namespace

std::string FileColumn::label() const {
  return "column " + (name.empty() ? std::to_string(position) : quote_field(name));
}

void NumberTable::remove_column(Index column) {
  may_be_cut = may_be_cut && column + 1 < width();
  remove_every(values, column, width());
  remove_every(digits, column, width());
  columns.erase(columns.begin() + column);
}

Index find_column(const std::vector<FileColumn>& columns, const std::string& word) {
  const std::vector<Index> found = columns_meant(columns, word);
  require(found.size() == 1, "\"{}\" matches {} columns, where one is needed", word, found.size());
  return found.front();
}

std::vector<FileColumn> choose_columns(const std::vector<FileColumn>& columns, const TableOptions& options) {
  std::vector<bool> kept(columns.size(), options.columns.empty());
  for (const auto* words : {&options.columns, &options.drop}) {
    for (const std::string& word : *words) {
      for (const Index index : columns_meant(columns, word))
        kept[static_cast<std::size_t>(index)] = words == &options.columns;
    }
  }
  std::vector<FileColumn> chosen;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (kept[i]) chosen.push_back(columns[i]);
  }
  require(!chosen.empty(), "every column is dropped");
  return chosen;
}

NumberTable read_table(const std::filesystem::path& path, const TableOptions& options) {
  return read_table(ByteReader(path, options.limits), options);
}

NumberTable read_table(ByteReader file, const TableOptions& options) {
  const std::string name = file.name();
  try {
    if (file.starts_with(npy_mark)) return read_npy(std::move(file), options);
    refuse_foreign_format(file);
    return read_delimited(std::move(file), options);
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(name + ": " + error.what());
  }
}

}  // namespace firmly::detail
