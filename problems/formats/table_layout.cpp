#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/table_layout.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace firmly::detail {
namespace {

using RowFields = std::vector<std::string_view>;

bool is_number_field(std::string_view field) { return parse_field(field).has_value(); }

bool is_bare_whole(std::string_view field) {
  if (field.starts_with('-')) field.remove_prefix(1);
  return !field.empty() && field.find_first_not_of("0123456789") == std::string_view::npos;
}

/// A number, a garbled one, or what stands for a missing one. None of them is a name.
bool is_datum(std::string_view field) {
  const bool is_garbled = field.find_first_of("0123456789") != std::string_view::npos &&
                          field.find_first_not_of("0123456789.,; +-eE") == std::string_view::npos &&
                          field.find_first_of(".,; ") != std::string_view::npos &&
                          field.find_first_of("eE") != 0;
  const std::string word = lower_case(field);
  return is_garbled || word == "n/a" || field == "NA" || word == "null" || word == "none" || word == "?" ||
         is_number_field(field);
}

/// As 1O and l.5 do.
bool resembles_number(std::string_view field) {
  const std::size_t digit = field.find_first_of("0123456789");
  return digit != std::string_view::npos &&
         (digit == field.find_first_not_of("+-.") ||
          field.find_first_not_of("0123456789+-.,OolI") == std::string_view::npos);
}

/// Without the empty ones at the end.
RowFields filled_fields(std::string_view row, char delimiter) {
  RowFields fields;
  split_fields(row, delimiter, fields);
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

/// The first of the usual delimiters that divides at least half of the rows with a digit; otherwise blanks.
char find_delimiter(const std::vector<TextRow>& rows) {
  RowFields fields;
  for (const char delimiter : {';', '\t', '|', ','}) {
    Index divided = 0;
    Index whole = 0;
    for (const TextRow& row : rows) {
      if (row.text.find_first_of("0123456789") == std::string::npos) continue;
      split_fields(without_outer_blanks(row.text), delimiter, fields);
      ++(fields.size() > 1 && !fields.front().ends_with(',') ? divided : whole);
    }
    // Tabs may be mere blanks, so a tie is not enough for them.
    if (divided > whole || (divided == whole && divided > 0 && delimiter != '\t')) return delimiter;
  }
  return ' ';
}

/// Rows such as 0,25 are two whole numbers, or one number with a decimal comma. Returns the delimiter.
char settle_lone_commas(const std::vector<TextRow>& rows, const LineReader& lines) {
  bool are_fractions = false;
  const TextRow* suspect = nullptr;
  bool under_one_name = false;
  for (const TextRow& row : rows) {
    const RowFields fields = filled_fields(row.text, ',');
    if (std::ranges::none_of(fields, is_datum)) {
      if (fields.size() > 1) return ',';
      under_one_name = true;
    } else if (!is_number_field(without_outer_blanks(row.text))) {
      return ',';
    } else if (fields.size() == 2) {
      const bool padded = fields[1].size() > 1 && fields[1].starts_with('0');
      are_fractions = are_fractions || padded;
      if (suspect == nullptr && (under_one_name || fields[1].size() > 3)) suspect = &row;
    }
  }
  if (are_fractions) return ';';
  if (suspect == nullptr) return ',';
  lines.fail_at(suspect->line, quote_field(suspect->text) +
                                   " may be two numbers, or one with a decimal comma; give --delimiter , for "
                                   "the first or --decimal , for the second");
}

/// Finds the title, the header and the first row of data.
class LayoutFinder {
 public:
  LayoutFinder(const std::vector<TextRow>& rows, char delimiter, TableUse use)
      : rows_(rows), delimiter_(delimiter), use_(use) {
    std::map<std::size_t, Index> votes;
    for (const TextRow& row : rows) {
      const RowFields& fields = fields_.emplace_back(filled_fields(row.text, delimiter));
      const Index numbers = std::ranges::count_if(fields, is_datum);
      if (numbers == 0) continue;
      // A row of nothing but numbers outvotes a title with one in it.
      const Index count = votes[fields.size()] += numbers == std::ssize(fields) ? 2 : 1;
      // Gaps at its end shorten a row.
      const bool takes_widest = use == TableUse::matrix_with_gaps && delimiter != ' ';
      if (takes_widest ? fields.size() > width_ : count > votes[width_]) width_ = fields.size();
    }
  }

  TableLayout find(std::optional<bool> has_header, const LineReader& lines) const {
    TableLayout layout{.delimiter = delimiter_};
    std::size_t& first = layout.first_data;
    while (first < rows_.size() && is_preamble(first)) ++first;
    bool headed = first > 0 && first < rows_.size() && has_header.value_or(could_be_header(first - 1));
    if (!headed && first < rows_.size() && has_header.value_or(numbers_the_columns(first))) {
      if (!has_header) layout.notes.push_back(numbered_header_note(first, lines));
      headed = true;
      ++first;
    }
    if (first == rows_.size()) lines.fail_at(0, "there is no row of numbers");
    const bool has_units = headed && first > 1 && is_row_of_units(first - 1);
    const std::size_t titles = first - (headed ? 1 : 0) - (has_units ? 1 : 0);
    if (titles > 0)
      layout.notes.push_back(
          fmt::format("the text up to line {} is taken for a title", rows_[titles - 1].line));
    if (has_units) layout.notes.push_back(fmt::format("line {} is taken for units", rows_[first - 1].line));
    if (headed && !has_header && is_mistyped_data(titles)) {
      layout.notes.push_back(fmt::format("line {} is taken for a header, since {} is not a number",
                                         rows_[titles].line, quote_field(fields_[titles].front())));
    }
    name_columns(headed ? fields_[titles] : commented_names(first), layout);
    return layout;
  }

 private:
  std::string numbered_header_note(std::size_t row, const LineReader& lines) const {
    if (use_ != TableUse::columns && is_datum(fields_[row].front())) {
      lines.fail_at(rows_[row].line, quote_field(rows_[row].text) +
                                         " may be a row of the matrix, or number its columns; give --header "
                                         "no for the first or --header yes for the second");
    }
    return fmt::format(
        "line {} numbers the columns, and is taken for a header (--header no takes it for data)",
        rows_[row].line);
  }

  bool is_mistyped_data(std::size_t row) const {
    const RowFields& fields = fields_[row];
    return !fields.empty() && std::ranges::none_of(fields, is_datum) &&
           std::ranges::all_of(fields, resembles_number);
  }

  /// Text, or a title with a number in it: that starts with a word, and is above a header or of another
  /// width.
  bool is_preamble(std::size_t row) const {
    const RowFields& fields = fields_[row];
    if (std::ranges::none_of(fields, is_datum)) return true;
    if (fields.front().empty() || is_datum(fields.front()) || row + 1 == rows_.size()) return false;
    const RowFields& next = fields_[row + 1];
    if (std::ranges::none_of(next, is_datum)) return true;
    return fields.size() != width_ && (delimiter_ == ' ' || is_datum(next.front()));
  }

  /// A header of the wrong width is one too, where the delimiter leaves no doubt, so that the rows are
  /// refused.
  bool could_be_header(std::size_t row) const {
    const RowFields& fields = fields_[row];
    if (std::ranges::any_of(fields, is_datum)) return false;
    return fields.size() == width_ || lacks_label_name(row) || (delimiter_ != ' ' && fields.size() > 1);
  }

  /// Text below a row that has a different name for every column. Two words above it may be a title.
  bool is_row_of_units(std::size_t row) const {
    RowFields names = fields_[row - 1];
    std::ranges::sort(names);
    if (delimiter_ == ' ' || names.size() != width_ || width_ < 2 ||
        (names.front().empty() && !fields_[row - 1].front().empty()) ||
        std::ranges::adjacent_find(names) != names.end() || std::ranges::any_of(names, is_datum)) {
      return false;
    }
    return width_ > 2 || std::ranges::all_of(fields_[row], [](std::string_view field) {
             return field.empty() || field.starts_with('(') || field.starts_with('[');
           });
  }

  /// R gives no field of the header to its row labels.
  bool lacks_label_name(std::size_t header) const {
    if (fields_[header].size() + 1 != width_) return false;
    const std::string_view label = fields_[header + 1].front();
    return rows_[header + 1].text.starts_with('"') ||
           (width_ > 2 && delimiter_ != ' ' && (label == "1" || !is_datum(label)));
  }

  /// 0, 1, 2, …, which is what pandas calls columns without names, perhaps after the name of an index.
  bool numbers_the_columns(std::size_t row) const {
    const RowFields& fields = fields_[row];
    if (fields.size() < 2 || row + 1 == rows_.size() || fields_[row + 1].empty()) return false;
    const std::size_t start = is_datum(fields.front()) ? 0 : 1;
    for (std::size_t i = start; i < fields.size(); ++i) {
      if (fields[i] != std::to_string(i - start)) return false;
    }
    if (start == 1) return fields.front().empty() || is_datum(fields_[row + 1].front());
    // Its floats never look like whole numbers.
    return std::none_of(fields_.begin() + static_cast<Index>(row) + 1, fields_.end(),
                        [](const RowFields& later) { return std::ranges::any_of(later, is_bare_whole); });
  }

  /// The header of numpy.savetxt, which need not have the delimiter of the rows.
  RowFields commented_names(std::size_t row) const {
    for (const char delimiter : {delimiter_, ',', ' '}) {
      RowFields names = filled_fields(rows_[row].comment, delimiter);
      if (names.size() == fields_[row].size() && std::ranges::none_of(names, is_datum)) return names;
    }
    return {};
  }

  void name_columns(RowFields names, TableLayout& layout) const {
    const std::size_t first = layout.first_data;
    if (first > 0 && names.size() + 1 == width_ && lacks_label_name(first - 1) && !names.empty())
      names.insert(names.begin(), std::string_view());
    layout.has_row_labels = names.size() > 1 && (names.front().empty() || names.front() == "row.names" ||
                                                 names.front() == "Unnamed: 0");
    if (names.empty()) names.resize(width_);
    layout.columns.reserve(names.size());
    for (const std::string_view name : names)
      layout.columns.push_back({column_name(name), std::ssize(layout.columns) + 1});
  }

  const std::vector<TextRow>& rows_;
  char delimiter_;
  TableUse use_;
  std::vector<RowFields> fields_;
  std::size_t width_ = 0;  ///< That of most rows of data.
};

}  // namespace

TableLayout find_layout(const std::vector<TextRow>& rows, const TableOptions& options, TableUse use,
                        const LineReader& lines) {
  char delimiter = options.delimiter ? *options.delimiter : find_delimiter(rows);
  if (delimiter == ',' && !options.delimiter && options.decimal != '.') {
    const bool quoted = rows.back().text.find('"') != std::string::npos;
    delimiter = options.decimal && !quoted ? ' ' : settle_lone_commas(rows, lines);
  }
  return LayoutFinder(rows, delimiter, use).find(options.header, lines);
}

}  // namespace firmly::detail
