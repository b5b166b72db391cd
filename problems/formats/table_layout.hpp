#pragma once

#include <firmly/problems/formats/line_reader.hpp>
#include <firmly/problems/formats/number_table.hpp>

namespace firmly::detail {

enum class TableUse {
  columns,           ///< Samples or a log, whose columns usually have names.
  matrix,            ///< A first row of numbers is never taken for a header unasked.
  matrix_with_gaps,  ///< Also, an empty field is NaN, even in a row of nothing else.
};

struct TextRow {
  std::string text;
  std::int64_t line = 0;
  std::string comment{};  ///< The last comment between the row before and this one, without its #.
};

/// What the first rows of a delimited table say about all of it.
struct TableLayout {
  char delimiter = ',';
  std::vector<FileColumn> columns{};
  std::size_t first_data = 0;   ///< Among those rows.
  bool has_row_labels = false;  ///< The first column is an index, as R and pandas write one.
  std::vector<std::string> notes{};
};

/// `rows` are neither empty nor comments. Fails through `lines` if they hold no data or can be read in two
/// ways.
TableLayout find_layout(const std::vector<TextRow>& rows, const TableOptions& options, TableUse use,
                        const LineReader& lines);

}  // namespace firmly::detail
