#include <firmly/theory/kernels/threads.hpp>
#include <firmly/theory/linear_algebra/products.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

constexpr Index nonzeros_worth_sharing = 100'000;
constexpr Index dense_entries_worth_sharing = 500'000;

/// Calls work(first, count) for each of so many nearly equal bands of the indices below `length`.
void in_bands(Index length, Index bands, kernels::CallableRef<Index, Index> work) {
  if (bands <= 1) return work(0, length);
  kernels::share_out(static_cast<std::size_t>(bands), [&](std::size_t piece, std::size_t /*worker*/) {
    const auto band = static_cast<Index>(piece);
    const Index first = length * band / bands;
    work(first, length * (band + 1) / bands - first);
  });
}

/// Eigen's order of summation depends on the shape of a band, so these follow from the matrix alone.
Index dense_bands(const Matrix& matrix, Index most) {
  return std::min(2 * matrix.size() / dense_entries_worth_sharing, most);
}

}  // namespace

// A band of rows takes its stretch of each column, so every sum keeps its order. The search for that stretch
// pays only in long columns.
void multiply(const Eigen::SparseMatrix<double>& matrix, ConstVectorRef x, VectorRef out) {
  constexpr Index shortest_stretch = 128;
  const Index bands = matrix.nonZeros() < nonzeros_worth_sharing
                          ? 1
                          : std::min(static_cast<Index>(kernels::thread_limit()),
                                     matrix.nonZeros() / (shortest_stretch * matrix.cols()));
  in_bands(matrix.rows(), bands, [&](Index first, Index count) {
    const int* const rows = matrix.innerIndexPtr();
    const double* const values = matrix.valuePtr();
    double* const sums = out.data();
    std::fill_n(sums + first, count, 0.0);
    for (Index column = 0; column < matrix.cols(); ++column) {
      const int* row = rows + matrix.outerIndexPtr()[column];
      const int* end = rows + matrix.outerIndexPtr()[column + 1];
      if (first > 0) row = std::lower_bound(row, end, first);
      if (first + count < matrix.rows()) end = std::lower_bound(row, end, first + count);
      const double weight = x[column];
      for (; row != end; ++row) sums[*row] += values[row - rows] * weight;
    }
  });
}

void multiply_transposed(const Eigen::SparseMatrix<double>& matrix, ConstVectorRef y, VectorRef out) {
  const Index bands = std::min(2 * matrix.nonZeros() / nonzeros_worth_sharing, matrix.cols());
  in_bands(matrix.cols(), bands, [&](Index first, Index count) {
    const int* const starts = matrix.outerIndexPtr();
    for (Index column = first; column < first + count; ++column) {
      double sum = 0;
      for (int k = starts[column]; k < starts[column + 1]; ++k)
        sum += matrix.valuePtr()[k] * y[matrix.innerIndexPtr()[k]];
      out[column] = sum;
    }
  });
}

void multiply(const Matrix& matrix, ConstVectorRef x, VectorRef out) {
  in_bands(matrix.rows(), dense_bands(matrix, matrix.rows() / 512), [&](Index first, Index count) {
    out.segment(first, count).noalias() = matrix.middleRows(first, count) * x;
  });
}

void multiply_transposed(const Matrix& matrix, ConstVectorRef y, VectorRef out) {
  in_bands(matrix.cols(), dense_bands(matrix, matrix.cols() / 16), [&](Index first, Index count) {
    out.segment(first, count).noalias() = matrix.middleCols(first, count).transpose() * y;
  });
}

}  // namespace firmly::detail
