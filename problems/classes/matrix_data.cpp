#include <firmly/problems/classes/matrix_data.hpp>
#include <firmly/problems/given_data.hpp>
#include <firmly/theory/require.hpp>
#include <firmly/theory/structure.hpp>

#include <cmath>

namespace firmly::detail {

Matrix read_dense_data(const std::filesystem::path& path, const ProblemOptions& options) {
  MatrixFile file = matrix_for(path, options);
  if (!file.is_sparse) return std::move(file.dense);
  require_entries_within_limit(path.string(), file.sparse.rows(), file.sparse.cols(), options.reading.limits);
  return file.sparse.toDense();
}

SparseMatrix read_sparse_data(const std::filesystem::path& path, const ProblemOptions& options) {
  const MatrixFile file = matrix_for(path, options);
  return file.is_sparse ? file.sparse : as_sparse(file.dense);
}

void require_entries_within_limit(std::string_view source, Index rows, Index columns,
                                  const InputLimits& limits) {
  require(rows * columns <= limits.dimension,
          "{}: {}×{} unknowns are more than the limit of {}, which --max-dimension raises", source, rows,
          columns, limits.dimension);
}

void require_moderate_data(std::string_view source, double sum_of_squares) {
  require(std::isfinite(sum_of_squares), "{}: the data must be finite, and below 1e150 in size", source);
}

std::string generated_source(Index rows, Index columns, std::uint64_t seed) {
  return fmt::format("random {}×{}, seed {}", rows, columns, seed);
}

std::pair<Index, Index> squarish_shape(Index entries) {
  const auto rows = static_cast<Index>(std::sqrt(static_cast<double>(entries)));
  return {rows, entries / rows};
}

}  // namespace firmly::detail
