#include <firmly/problems/given_data.hpp>
#include <firmly/theory/require.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

template <class Content>
Content& given_content(const ProblemOptions& options, std::string_view needed) {
  auto* content = std::get_if<Content>(&options.given->content);
  if (content == nullptr) throw std::invalid_argument(fmt::format("{} takes {}", options.name, needed));
  return *content;
}

void require_finite_entry(std::string_view what, double entry, Index row, Index column) {
  require(std::isfinite(entry), "entry [{}, {}] of {} is {}, where a finite number is needed", row, column,
          what, entry);
}

void require_finite_entries(std::string_view what, const SparseMatrix& matrix) {
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry)
      require_finite_entry(what, entry.value(), entry.row(), j);
  }
}

}  // namespace

Dataset dataset_for(const std::filesystem::path& path, const ProblemOptions& options) {
  if (options.given == nullptr) return read_dataset(path, options.reading, options.target);
  auto& given = given_content<Dataset>(options, "two arrays: the samples, one a row, and their targets");
  require(given.features.rows() == given.targets.size(), "there are {} samples and {} targets",
          given.features.rows(), given.targets.size());
  require_finite_entries("the samples", given.features);
  for (Index i = 0; i < given.targets.size(); ++i)
    require(std::isfinite(given.targets[i]), "target [{}] is {}, where a finite number is needed", i,
            given.targets[i]);
  Dataset data{.targets = std::move(given.targets)};
  data.features.swap(given.features);  // Eigen copies a sparse matrix that is moved.
  return data;
}

MatrixFile matrix_for(const std::filesystem::path& path, const ProblemOptions& options) {
  if (options.given == nullptr) return read_matrix(path, options.reading);
  auto& given = given_content<MatrixFile>(options, "one array");
  if (!options.reading.allow_non_finite) {
    require_finite_entries("the data", given.sparse);
    for (Index j = 0; j < given.dense.cols(); ++j) {
      for (Index i = 0; i < given.dense.rows(); ++i)
        require_finite_entry("the data", given.dense(i, j), i, j);
    }
  }
  MatrixFile data{.dense = std::move(given.dense), .is_sparse = given.is_sparse};
  data.sparse.swap(given.sparse);
  return data;
}

QuadraticProgram program_for(const std::filesystem::path& path, const ProblemOptions& options) {
  if (options.given == nullptr) return read_mps(path, options.reading, options.relax_integers);
  auto& given = given_content<QuadraticProgram>(
      options, "its data by name: cost, hessian, matrix, row_lower, row_upper, lower and upper");
  require_finite_entries("the hessian", given.hessian);
  require_finite_entries("the matrix", given.matrix);
  if (given.hessian.rows() == given.hessian.cols()) {
    // One triangle alone is a convention of other solvers, and would be read as another objective.
    const SparseMatrix transposed = given.hessian.transpose();
    require(SparseMatrix(given.hessian - transposed).norm() <= 1e-6 * given.hessian.norm(),
            "the hessian must be symmetric, with both of its triangles");
    given.hessian = (given.hessian + transposed) / 2;
  }
  return std::move(given);
}

}  // namespace firmly::detail
