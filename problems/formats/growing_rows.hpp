#pragma once

#include <firmly/theory/functions.hpp>

#include <span>
#include <vector>

namespace firmly::detail {

/// Gathers a large sparse matrix row by row, in blocks, so that nothing is copied as it grows.
class GrowingRows {
 public:
  void append(std::span<const int> indices, std::span<const double> values);

  Index entries() const { return entries_; }

  /// Moves the entries into an empty matrix of the right size, whose first column has this index. At its peak
  /// this takes at most 26 bytes an entry, of which the matrix keeps 12.
  void move_into(SparseMatrix& matrix, int first_index);

 private:
  struct Block {
    std::vector<int> indices;
    std::vector<double> values;  ///< Empty if all are 1, as those of many files are.
    std::vector<std::size_t> ends;
  };

  /// Puts each entry, in the order of the rows, among those of its band of 2^shift columns. Returns the
  /// column of each within its band, unless a band is one column.
  std::vector<std::uint16_t> deal_to_bands(SparseMatrix& matrix, int first_index, int shift);

  std::vector<Block> blocks_;
  Index entries_ = 0;
};

}  // namespace firmly::detail
