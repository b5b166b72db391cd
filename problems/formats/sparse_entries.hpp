#pragma once

// From the entries that a file lists, in any order, to a sparse matrix.

#include <firmly/problems/formats/byte_reader.hpp>
#include <firmly/theory/functions.hpp>

#include <limits>
#include <vector>

namespace firmly::detail {

inline constexpr Index most_sparse_entries = std::numeric_limits<SparseMatrix::StorageIndex>::max();

struct ListedEntry {
  int row = 0;
  int column = 0;
  double value = 0;
  std::int64_t line = 0;
};

/// Sorts by column, row and line. Returns an entry whose place is that of the one before it, if there is any.
const ListedEntry* sort_entries(std::vector<ListedEntry>& entries);

/// For sorted entries without repeats. Zeros are kept.
SparseMatrix sparse_of_entries(Index rows, Index columns, const std::vector<ListedEntry>& entries);

/// One large index in a tiny file would cost gigabytes in every vector. So the rows or columns may outnumber
/// the entries by a twentieth of the limit on a dimension, or of its default. Returns the cause if they go
/// further.
std::string emptiness_fault(Index length, std::string_view axis, Index entries, const InputLimits& limits);

}  // namespace firmly::detail
