#include <firmly/problems/formats/sparse_entries.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <tuple>

namespace firmly::detail {

const ListedEntry* sort_entries(std::vector<ListedEntry>& entries) {
  std::ranges::sort(entries, [](const ListedEntry& a, const ListedEntry& b) {
    return std::tie(a.column, a.row, a.line) < std::tie(b.column, b.row, b.line);
  });
  for (std::size_t i = 1; i < entries.size(); ++i) {
    if (entries[i].row == entries[i - 1].row && entries[i].column == entries[i - 1].column)
      return &entries[i];
  }
  return nullptr;
}

SparseMatrix sparse_of_entries(Index rows, Index columns, const std::vector<ListedEntry>& entries) {
  SparseMatrix matrix(rows, columns);
  matrix.resizeNonZeros(std::ssize(entries));
  int* const starts = matrix.outerIndexPtr();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    ++starts[entries[i].column + 1];
    matrix.innerIndexPtr()[i] = entries[i].row;
    matrix.valuePtr()[i] = entries[i].value;
  }
  std::partial_sum(starts, starts + columns + 1, starts);
  return matrix;
}

std::string emptiness_fault(Index length, std::string_view axis, Index entries, const InputLimits& limits) {
  const Index needed = 20 * (length - entries);
  if (needed <= std::max(limits.dimension, InputLimits{}.dimension)) return {};
  return fmt::format(
      "this makes {0} {1} for only {2} entries; number the {1} without gaps, or give --max-dimension {3} to "
      "keep the empty ones",
      length, axis, entries, needed);
}

}  // namespace firmly::detail
