#include <firmly/theory/linear_algebra/svd.hpp>

#include <Eigen/SVD>

#include <limits>
#include <utility>
#include <vector>

namespace firmly::detail {
namespace {

/// Givens rotations first make the matrix a square triangle. Eigen's own reductions are slow to compile.
ThinSvd svd_of_tall(Matrix matrix) {
  const Index rows = matrix.rows();
  const Index columns = matrix.cols();
  if (columns == 0 || !matrix.allFinite()) {
    constexpr double nan = std::numeric_limits<double>::quiet_NaN();
    return {Matrix::Constant(rows, columns, nan), Vector::Constant(columns, nan),
            Matrix::Constant(columns, columns, nan)};
  }
  std::vector<Eigen::JacobiRotation<double>> rotations;
  rotations.reserve(static_cast<std::size_t>(matrix.size()));
  for (Index j = 0; j < columns; ++j) {
    for (Index i = j + 1; i < rows; ++i) {
      rotations.emplace_back().makeGivens(matrix(j, j), matrix(i, j));
      matrix.applyOnTheLeft(j, i, rotations.back().adjoint());
      matrix(i, j) = 0;
    }
  }
  const Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner> square(matrix.topRows(columns),
                                                                   Eigen::ComputeFullU | Eigen::ComputeFullV);
  matrix.topRows(columns) = square.matrixU();
  for (Index j = columns - 1; j >= 0; --j) {
    for (Index i = rows - 1; i > j; --i) {
      matrix.applyOnTheLeft(j, i, rotations.back());
      rotations.pop_back();
    }
  }
  return {std::move(matrix), square.singularValues(), square.matrixV()};
}

}  // namespace

ThinSvd thin_svd(const Matrix& matrix) {
  if (matrix.rows() >= matrix.cols()) return svd_of_tall(matrix);
  ThinSvd svd = svd_of_tall(matrix.transpose());
  svd.left.swap(svd.right);
  return svd;
}

}  // namespace firmly::detail
