#include <firmly/problems/formats/growing_rows.hpp>

#include <algorithm>
#include <numeric>

namespace firmly::detail {
namespace {

void sort_within_bands(SparseMatrix& matrix, const std::vector<std::uint16_t>& offsets, Index band_width) {
  const int* const starts = matrix.outerIndexPtr();
  int* const rows = matrix.innerIndexPtr();
  double* const values = matrix.valuePtr();
  std::vector<int> cursors;
  std::vector<int> band_rows;
  std::vector<double> band_values;
  for (Index first = 0; first < matrix.cols(); first += band_width) {
    const Index last = std::min(first + band_width, matrix.cols());
    cursors.assign(starts + first, starts + last);
    band_rows.assign(rows + starts[first], rows + starts[last]);
    band_values.assign(values + starts[first], values + starts[last]);
    const std::uint16_t* const band_offsets = offsets.data() + starts[first];
    for (std::size_t i = 0; i < band_rows.size(); ++i) {
      const int place = cursors[band_offsets[i]]++;
      rows[place] = band_rows[i];
      values[place] = band_values[i];
    }
  }
}

}  // namespace

void GrowingRows::append(std::span<const int> indices, std::span<const double> values) {
  if (blocks_.empty() || blocks_.back().indices.size() + indices.size() > blocks_.back().indices.capacity())
    blocks_.emplace_back().indices.reserve(std::max<std::size_t>(indices.size(), 1U << 18U));
  Block& block = blocks_.back();
  if (!block.values.empty() || std::ranges::any_of(values, [](double value) { return value != 1; })) {
    block.values.reserve(block.indices.capacity());
    block.values.resize(block.indices.size(), 1);
    block.values.insert(block.values.end(), values.begin(), values.end());
  }
  block.indices.insert(block.indices.end(), indices.begin(), indices.end());
  block.ends.push_back(block.indices.size());
  entries_ += std::ssize(indices);
}

// A counting sort by column. In one pass nearly every write would miss the cache, so it takes two: to a few
// hundred bands of columns, and then within each band.
void GrowingRows::move_into(SparseMatrix& matrix, int first_index) {
  matrix.resizeNonZeros(entries_);
  int* const starts = matrix.outerIndexPtr();
  for (const Block& block : blocks_) {
    for (const int index : block.indices) ++starts[index - first_index + 1];
  }
  std::partial_sum(starts, starts + matrix.cols() + 1, starts);
  int shift = 0;
  while (shift < 16 && (matrix.cols() >> shift) > 256) ++shift;
  const std::vector<std::uint16_t> offsets = deal_to_bands(matrix, first_index, shift);
  if (shift > 0) sort_within_bands(matrix, offsets, Index{1} << shift);
  *this = {};
}

std::vector<std::uint16_t> GrowingRows::deal_to_bands(SparseMatrix& matrix, int first_index, int shift) {
  std::vector<int> cursors(static_cast<std::size_t>((matrix.cols() - 1) >> shift) + 1);
  for (std::size_t band = 0; band < cursors.size(); ++band)
    cursors[band] = matrix.outerIndexPtr()[band << shift];
  std::vector<std::uint16_t> offsets(shift > 0 ? static_cast<std::size_t>(entries_) : 0);
  int* const rows = matrix.innerIndexPtr();
  double* const values = matrix.valuePtr();
  int row = 0;
  for (Block& block : blocks_) {
    std::size_t i = 0;
    for (const std::size_t end : block.ends) {
      for (; i < end; ++i) {
        const int column = block.indices[i] - first_index;
        const auto place = static_cast<std::size_t>(cursors[static_cast<std::size_t>(column >> shift)]++);
        // The processor follows only a few dozen streams by itself.
        const std::size_t ahead = std::min(place + 16, static_cast<std::size_t>(entries_));
        __builtin_prefetch(rows + ahead);
        __builtin_prefetch(values + ahead);
        rows[place] = row;
        values[place] = block.values.empty() ? 1 : block.values[i];
        if (shift > 0) offsets[place] = static_cast<std::uint16_t>(column & ((1 << shift) - 1));
      }
      ++row;
    }
    block = {};
  }
  return offsets;
}

}  // namespace firmly::detail
