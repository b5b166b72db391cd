#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/matrix_market.hpp>
#include <firmly/problems/formats/sparse_entries.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

class MatrixMarketParser {
 public:
  MatrixMarketParser(ByteReader file, const TableOptions& options)
      : lines_(std::move(file)), options_(options) {}

  MatrixFile read() {
    read_banner();
    read_size();
    if (is_sparse_) return {.sparse = read_coordinates(), .is_sparse = true};
    return {.dense = read_array()};
  }

 private:
  /// Splits the next line that is neither empty nor a comment; false at the end.
  bool next(std::string_view comment_marks = "%#") {
    while (const auto line = lines_.next()) {
      if (options_.stop.stop_requested()) lines_.fail("reading was interrupted");
      text_ = *line;
      split_words(text_, words_);
      if (!words_.empty() && text_ != "\x1A" && comment_marks.find(words_[0][0]) == std::string_view::npos)
        return true;
    }
    return false;
  }

  [[noreturn]] void expected(std::string_view found, std::string_view needed) const {
    lines_.fail(fmt::format("found {}, where {} is needed", quote_field(found), needed));
  }

  void read_banner() {
    if (!next("#") || words_.size() != 5 || lower_case(words_[1]) != "matrix")
      lines_.fail("the first line should read like \"%%MatrixMarket matrix coordinate real general\"");
    const std::string form = lower_case(words_[2]);
    const std::string field = lower_case(words_[3]);
    const std::string symmetry = lower_case(words_[4]);
    is_sparse_ = form == "coordinate";
    is_pattern_ = field == "pattern" && is_sparse_;
    if (!is_sparse_ && form != "array") expected(words_[2], "coordinate or array");
    if (field == "complex") lines_.fail("the matrix is complex, where a real one is needed");
    if (!is_pattern_ && field != "real" && field != "double" && field != "integer" &&
        field != "unsigned-integer")
      expected(words_[3], is_sparse_ ? "real, integer or pattern" : "real or integer");
    if (symmetry == "symmetric" || symmetry == "hermitian") {
      mirror_ = 1;
    } else if (symmetry == "skew-symmetric") {
      mirror_ = -1;
    } else if (symmetry != "general") {
      expected(words_[4], "general, symmetric or skew-symmetric");
    }
  }

  void read_size() {
    if (!next()) lines_.fail("the file is cut short: it ends before the size of the matrix");
    if (words_.size() != (is_sparse_ ? 3U : 2U) ||
        !std::ranges::all_of(words_, [](std::string_view word) { return parse_count(word).has_value(); }))
      expected(text_, is_sparse_ ? "\"rows columns entries\"" : "\"rows columns\"");
    rows_ = *parse_count(words_[0]);
    columns_ = *parse_count(words_[1]);
    if (rows_ == 0 || columns_ == 0) lines_.fail("the matrix is empty");
    if (const Index limit = std::min(options_.limits.dimension, most_sparse_entries);
        std::max(rows_, columns_) > limit)
      lines_.fail(fmt::format("the size {} is past the limit of {} on a dimension; --max-dimension raises it",
                              quote_field(text_), limit));
    if (mirror_ != 0 && rows_ != columns_) expected(text_, "the size of a square matrix");
    if (!is_sparse_) {
      count_ = mirror_ == 0 ? rows_ * columns_ : rows_ * (rows_ + mirror_) / 2;
      return;
    }
    count_ = *parse_count(words_[2]);
    if (count_ > most_sparse_entries / (mirror_ == 0 ? 1 : 2))
      lines_.fail("the entries are too many for a sparse matrix");
    const std::string fault = emptiness_fault(std::max(rows_, columns_),
                                              rows_ > columns_ ? "rows" : "columns", count_, options_.limits);
    if (!fault.empty()) lines_.fail(fault);
  }

  void next_entry(Index done, std::size_t width, std::string_view form) {
    if (!next()) lines_.fail(fmt::format("the file is cut short: it has {} of its {} entries", done, count_));
    if (words_.size() != width) expected(text_, form);
  }

  void expect_end() {
    if (next()) lines_.fail(fmt::format("more follows the {} entries that the file announces", count_));
  }

  double value_in(std::string_view word) const {
    const std::optional<FieldNumber> number = parse_field(word);
    if (!number || number->decimal == ',' || !(options_.allow_non_finite || std::isfinite(number->value)))
      expected(word, "a finite number");
    return number->value;
  }

  int index_in(std::string_view word, std::string_view axis, Index length) const {
    const Index index = parse_count(word).value_or(0);
    if (index < 1 || index > length) expected(word, fmt::format("a {} from 1 to {}", axis, length));
    return static_cast<int>(index - 1);
  }

  SparseMatrix read_coordinates() {
    std::vector<ListedEntry> entries;
    for (Index done = 0; done < count_; ++done) {
      next_entry(done, is_pattern_ ? 2 : 3, is_pattern_ ? "\"row column\"" : "\"row column value\"");
      const int row = index_in(words_[0], "row", rows_);
      const int column = index_in(words_[1], "column", columns_);
      const double value = is_pattern_ ? 1 : value_in(words_[2]);
      if (mirror_ < 0 && row == column && value != 0)
        lines_.fail("a skew-symmetric matrix has only zeros on its diagonal");
      entries.push_back({row, column, value, lines_.line()});
      if (mirror_ != 0 && row != column) entries.push_back({column, row, mirror_ * value, lines_.line()});
    }
    expect_end();
    if (const ListedEntry* twice = sort_entries(entries)) {
      lines_.fail_at(twice->line, fmt::format("line {} has given row {}, column {} already{}",
                                              (twice - 1)->line, twice->row + 1, twice->column + 1,
                                              mirror_ == 0 ? "" : "; this kind of file lists one triangle"));
    }
    return sparse_of_entries(rows_, columns_, entries);
  }

  /// The values come column after column. Memory grows with what the file holds, never with what it
  /// announces.
  Matrix read_array() {
    std::vector<double> values;
    while (std::ssize(values) < count_) {
      next_entry(std::ssize(values), 1, "one value");
      values.push_back(value_in(words_[0]));
    }
    expect_end();
    Matrix matrix = Matrix::Zero(rows_, columns_);
    auto value = values.begin();
    for (Index j = 0; j < columns_; ++j) {
      for (Index i = mirror_ == 0 ? 0 : j + (mirror_ < 0 ? 1 : 0); i < rows_; ++i, ++value) {
        if (mirror_ != 0) matrix(j, i) = mirror_ * *value;
        matrix(i, j) = *value;
      }
    }
    return matrix;
  }

  LineReader lines_;
  const TableOptions& options_;
  std::string_view text_;
  std::vector<std::string_view> words_;
  bool is_sparse_ = false;
  bool is_pattern_ = false;
  int mirror_ = 0;  ///< The factor between the two triangles, or 0 if both are listed.
  Index rows_ = 0;
  Index columns_ = 0;
  Index count_ = 0;
};

}  // namespace

MatrixFile read_matrix_market(ByteReader file, const TableOptions& options) {
  return MatrixMarketParser(std::move(file), options).read();
}

}  // namespace firmly::detail
