#include <firmly/problems/formats/delimited.hpp>
#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/table_layout.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// Whether a quote that starts a field is still open at the end.
bool has_open_quote(std::string_view text) {
  if (std::ranges::count(text, '"') % 2 == 0) return false;
  const std::size_t quote = text.find('"');
  return quote == 0 || std::string_view(",;\t| ").find(text[quote - 1]) != std::string_view::npos;
}

/// As 1,234 and 1.234 may, and 0,234 or 1,23 may not.
bool may_group_thousands(const FieldNumber& number) {
  const PrintedDigits& digits = number.digits;
  return number.value != 0 && !digits.has_exponent && digits.last == -3 && digits.first >= 0 &&
         digits.first < 3;
}

bool has_only_empty_fields(std::string_view row) {
  return row.find_first_not_of(",;\t \"\x1A") == std::string_view::npos;
}

class DelimitedParser {
 public:
  DelimitedParser(ByteReader file, const TableOptions& options, TableUse use)
      : lines_(std::move(file)), options_(options), use_(use), decimal_(options.decimal.value_or('\0')) {}

  NumberTable read() {
    constexpr std::size_t surveyed_rows = 100;
    constexpr std::size_t surveyed_bytes = 1U << 22U;
    std::vector<TextRow> head;
    std::vector<TextRow> body;
    TextRow row;
    for (std::size_t bytes = 0;
         head.size() < surveyed_rows && (bytes < surveyed_bytes || head.size() < 4) && next(row);) {
      bytes += row.text.size();
      if (!has_only_empty_fields(row.text)) head.push_back(row);
      body.push_back(row);
    }
    if (head.empty()) lines_.fail_at(0, "there is no row of numbers");
    layout_ = find_layout(head, options_, use_, lines_);
    choose();
    const std::int64_t last_text = layout_.first_data == 0 ? 0 : head[layout_.first_data - 1].line;
    for (const TextRow& surveyed : body) {
      if (surveyed.line > last_text) add(surveyed);
    }
    while (next(row)) add(row);
    if (doubtful_line_ > 0 && !has_sure_decimal_) {
      lines_.fail_at(doubtful_line_,
                     fmt::format("{0} may have a decimal {1} or a {1} between thousands; give --decimal {2} "
                                 "or save the numbers without groups",
                                 doubtful_field_, decimal_ == '.' ? "point" : "comma", decimal_));
    }
    inspect_end();
    return std::move(table_);
  }

 private:
  /// The next row that is neither empty nor a comment. One of empty fields counts only where they are gaps.
  bool next(TextRow& row) {
    row.comment.clear();
    while (const auto line = lines_.next()) {
      if (options_.stop.stop_requested()) lines_.fail("reading was interrupted");
      const std::string_view text = without_outer_blanks(*line);
      if (has_only_empty_fields(text) && (use_ != TableUse::matrix_with_gaps || line->empty())) continue;
      if (text.starts_with("```")) continue;  // The fence of a table that was pasted from Markdown.
      // A spreadsheet's error, such as #N/A or #DIV/0!, is no comment.
      const std::string_view first = text.substr(0, text.find_first_of(",;\t "));
      if (text.starts_with('#') && first != "#N/A" && !first.ends_with('!') && first != "#NAME?") {
        row.comment = text.substr(1);
        continue;
      }
      // Python and Julia print a vector in brackets.
      const bool bracketed = text.starts_with('[') && text.find(']') == text.size() - 1;
      row.text = bracketed ? text.substr(1, text.size() - 2) : *line;
      row.line = lines_.line();
      join_quoted_lines(row);
      return true;
    }
    return false;
  }

  void join_quoted_lines(TextRow& row) {
    constexpr std::int64_t most_lines = 100;
    while (has_open_quote(row.text)) {
      const auto more = lines_.next();
      if (!more || lines_.line() > row.line + most_lines) lines_.fail_at(row.line, "a quote is never closed");
      row.text.append(" ").append(*more);
    }
  }

  void choose() {
    table_.notes = layout_.notes;
    table_.columns = choose_columns(layout_.columns, options_);
    if (layout_.has_row_labels && options_.columns.empty() && table_.width() > 1 &&
        table_.columns.front().position == 1) {
      table_.columns.erase(table_.columns.begin());
      table_.notes.emplace_back("column 1 is an index, and is left out");
    }
  }

  void add(const TextRow& row) {
    if (has_only_empty_fields(row.text) &&
        (layout_.delimiter == ' ' || row.text.find(layout_.delimiter) == std::string::npos))
      return;
    split_fields(row.text, layout_.delimiter, fields_);
    const std::size_t width = layout_.columns.size();
    while (fields_.size() > width && fields_.back().empty()) fields_.pop_back();
    if (fields_.size() != width) {
      lines_.fail_at(
          row.line,
          fmt::format("the row {} {}: the table has {} columns, and this row {}", quote_field(row.text),
                      fields_.size() < width ? "is cut short" : "is too long", width, fields_.size()));
    }
    if (std::max(std::ssize(table_.lines) + 1, table_.width()) > options_.limits.dimension) {
      lines_.fail_at(
          row.line, fmt::format("the table is past the limit of {} on a dimension; --max-dimension raises it",
                                options_.limits.dimension));
    }
    for (const FileColumn& column : table_.columns) {
      const FieldNumber number =
          number_in(fields_[static_cast<std::size_t>(column.position - 1)], column, row.line);
      table_.values.push_back(number.value);
      keeps_zeros_ = keeps_zeros_ || number.digits.is_padded;
      if (options_.keep_digits) table_.digits.push_back(number.digits);
    }
    table_.lines.push_back(row.line);
    const std::size_t mark = fields_.back().find_first_of(".,");
    rows_of_one_shape_ = tail_ == tail_before_ ? rows_of_one_shape_ + 1 : 1;
    tail_before_ = std::exchange(tail_, mark == std::string_view::npos ? 0 : fields_.back().size() - mark);
  }

  FieldNumber number_in(std::string_view field, const FileColumn& column, std::int64_t line) {
    const auto holding = [&] { return column.label() + " holds " + quote_field(field); };
    if (field.empty() && use_ == TableUse::matrix_with_gaps) return {.value = NAN};
    if (field.empty()) lines_.fail_at(line, column.label() + " is empty, where a number is needed");
    const std::optional<FieldNumber> number = parse_field(field);
    if (!number) {
      const bool may_be_text = table_.lines.empty() && !field.starts_with('#');
      lines_.fail_at(line,
                     fmt::format("{}, which is not a number{}", holding(),
                                 may_be_text ? "; if the column is text, leave it out with --drop" : ""));
    }
    if (!options_.allow_non_finite && !std::isfinite(number->value))
      lines_.fail_at(line, holding() + ", which is not a finite number");
    if (number->decimal == 0) return *number;
    if (decimal_ == 0) decimal_ = number->decimal;
    if (number->decimal != decimal_) {
      lines_.fail_at(line,
                     fmt::format("{}, but this table has a decimal {}; save it with one decimal mark, and "
                                 "none between thousands",
                                 holding(), decimal_ == '.' ? "point" : "comma"));
    }
    // Where semicolons divide the fields, the comma is the usual decimal mark, and elsewhere the point.
    const char usual = layout_.delimiter == ';' ? ',' : '.';
    if (decimal_ == usual || options_.decimal || !may_group_thousands(*number)) {
      has_sure_decimal_ = true;
    } else if (doubtful_line_ == 0) {
      doubtful_line_ = line;
      doubtful_field_ = quote_field(field);
    }
    return *number;
  }

  /// A log that is still being written may end in the middle of a number.
  void inspect_end() {
    table_.may_be_cut = lines_.lacks_last_ending() && table_.lines.back() == lines_.line() &&
                        !fields_.back().empty() &&
                        table_.columns.back().position == std::ssize(layout_.columns);
    const bool has_fixed_format =
        keeps_zeros_ && table_.height() > 5 && rows_of_one_shape_ >= table_.height() - 1 && tail_before_ > 4;
    if (table_.may_be_cut && has_fixed_format && tail_ < tail_before_) {
      lines_.fail("the last number is cut short: it has no line ending, and fewer digits than all above it");
    }
  }

  LineReader lines_;
  const TableOptions& options_;
  TableUse use_;
  TableLayout layout_;
  NumberTable table_;
  std::vector<std::string_view> fields_;
  char decimal_;
  bool has_sure_decimal_ = false;
  bool keeps_zeros_ = false;
  std::int64_t doubtful_line_ = 0;
  std::string doubtful_field_;
  /// The length from the decimal mark on of the last field, in the last row and the one before; and how many
  /// rows up to that one agree in it.
  std::size_t tail_ = 0;
  std::size_t tail_before_ = 0;
  Index rows_of_one_shape_ = 0;
};

}  // namespace

NumberTable read_delimited(ByteReader file, const TableOptions& options, TableUse use) {
  return DelimitedParser(std::move(file), options, use).read();
}

}  // namespace firmly::detail
