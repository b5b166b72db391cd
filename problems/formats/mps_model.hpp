#pragma once

// What an MPS file says, and the program that this means.

#include <firmly/problems/formats/line_reader.hpp>
#include <firmly/problems/formats/sparse_entries.hpp>
#include <firmly/problems/quadratic_program.hpp>

namespace firmly::detail {

struct MpsRow {
  std::string name;
  char type = 'n';  ///< n, e, l or g.
  std::optional<double> side{};
  std::optional<double> range{};
  std::int64_t line = 0;  ///< That last gave one of the two.
};

struct MpsColumn {
  std::string name;
  bool is_marked_integer = false;
  std::optional<double> lower{};
  std::optional<double> upper{};
  std::int64_t line = 0;  ///< That last gave one of the two.

  /// Applies a line of BOUNDS, whose type is in lower case. False if there is no such type.
  bool bound(std::string_view type, double value);
};

struct MpsModel {
  std::string name;
  bool maximises = false;
  std::vector<MpsRow> rows;  ///< Those of type N included.
  int objective = -1;        ///< Among the rows, if there is one.
  std::vector<MpsColumn> columns;
  std::vector<ListedEntry> entries;
  std::vector<ListedEntry> quadratic;
  bool lists_both_triangles = false;
};

/// Fails through `lines` for an entry that is given twice, and for a bound that is infinite on the wrong
/// side.
QuadraticProgram program_of_mps(MpsModel model, const LineReader& lines);

}  // namespace firmly::detail
