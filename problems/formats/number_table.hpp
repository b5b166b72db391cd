#pragma once

#include <firmly/problems/formats/byte_reader.hpp>
#include <firmly/theory/vector.hpp>

#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

namespace firmly::detail {

/// How a number was written: 0.0120 has its first digit at the place −2 and its last at −4.
struct PrintedDigits {
  std::int16_t first = 0;
  std::int16_t last = 0;
  bool has_exponent = false;
  bool is_padded = false;  ///< It ends in a zero after the first decimal, so its format drops none.
};

struct FileColumn {
  std::string name{};  ///< Empty if the file gives none.
  Index position = 0;  ///< In the file, from 1.

  /// `column "pH"` or `column 9`.
  std::string label() const;
};

/// The chosen columns of a delimited table or a NumPy array.
struct NumberTable {
  std::vector<FileColumn> columns;
  std::vector<double> values;         ///< Row after row.
  std::vector<std::int64_t> lines;    ///< Of each row of a text.
  std::vector<PrintedDigits> digits;  ///< Of each value of a text, if they were asked for.
  int float_bits = 0;                 ///< Of an array: 16, 32 or 64, and 0 for whole numbers.
  bool may_be_cut = false;         ///< The last value stands at the very end of a text, with no line ending.
  std::vector<std::string> notes;  ///< What was left out, for the user to be told.

  Index width() const { return std::ssize(columns); }
  Index height() const { return columns.empty() ? 0 : std::ssize(values) / width(); }
  double at(Index row, Index column) const {
    return values[static_cast<std::size_t>(row * width() + column)];
  }
  void remove_column(Index column);
};

struct TableOptions {
  /// A column is given by its name in any letter case, a pattern with * and ?, or its position from 1, which
  /// may be written #1.
  std::vector<std::string> columns{};  ///< Those to keep, which stay in the file's order; all by default.
  std::vector<std::string> drop{};
  /// These three are found from the content unless they are given. A blank stands for any run of blanks.
  std::optional<char> delimiter{};
  std::optional<char> decimal{};
  std::optional<bool> header{};
  bool allow_non_finite = false;
  bool keep_digits = false;  ///< For `precision_of`.
  InputLimits limits{};
  std::stop_token stop{};
  /// Is told what a reader of problem files leaves out, with the file's name in front.
  std::function<void(const std::string&)> note{};
};

/// Reads a delimited table or a .npy array, plain or gzipped, whichever the content is. The table has at
/// least one row and one column. Throws std::runtime_error with the file, the place and the cause.
NumberTable read_table(const std::filesystem::path& path, const TableOptions& options = {});
NumberTable read_table(ByteReader file, const TableOptions& options);

/// The index of the one column that a word stands for. Throws std::invalid_argument if there is none, or
/// more.
Index find_column(const std::vector<FileColumn>& columns, const std::string& word);

/// Those of a file's columns that the options keep. Throws std::invalid_argument for an unknown or ambiguous
/// one, or if none is left.
std::vector<FileColumn> choose_columns(const std::vector<FileColumn>& columns, const TableOptions& options);

}  // namespace firmly::detail
