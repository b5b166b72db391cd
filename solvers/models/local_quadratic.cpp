#include <firmly/solvers/models/local_quadratic.hpp>

namespace firmly::detail {

LocalQuadratic::LocalQuadratic(const SparseMatrix& matrix, const std::vector<Index>& columns,
                               const Vector& weights, const Matrix* gram, Vector slope, Vector shift)
    : matrix_(matrix),
      columns_(columns),
      weights_(weights),
      gram_(gram),
      slope_(std::move(slope)),
      shift_(std::move(shift)),
      diagonal_(shift_) {
  if (is_dense()) {
    diagonal_ += gram->diagonal();
    return;
  }
  image_ = Vector::Zero(matrix.rows());
  for (Index k = 0; k < diagonal_.size(); ++k) {
    for (SparseMatrix::InnerIterator entry(matrix, columns[k]); entry; ++entry)
      diagonal_[k] += weights[entry.row()] * entry.value() * entry.value();
  }
}

double LocalQuadratic::column_dot(Index k, const Vector& image) const {
  return matrix_.col(columns_[k]).dot(image);
}

void LocalQuadratic::add_column(Index k, double multiple, Vector& image) const {
  for (SparseMatrix::InnerIterator entry(matrix_, columns_[k]); entry; ++entry)
    image[entry.row()] += multiple * entry.value();
}

double LocalQuadratic::slope(Index k) const { return slope_[k] + (is_dense() ? 0 : column_dot(k, image_)); }

void LocalQuadratic::move(Index k, double change) {
  slope_[k] += change * shift_[k];
  if (is_dense()) {
    slope_ += change * gram_->col(k);
    return;
  }
  for (SparseMatrix::InnerIterator entry(matrix_, columns_[k]); entry; ++entry)
    image_[entry.row()] += change * weights_[entry.row()] * entry.value();
}

Matrix LocalQuadratic::block(const std::vector<Index>& face) const {
  const Index size = std::ssize(face);
  Matrix block(size, size);
  for (Index j = 0; j < size; ++j) {
    for (Index i = 0; i < size; ++i) block(i, j) = (*gram_)(face[i], face[j]);
    block(j, j) = diagonal_[face[j]];
  }
  return block;
}

Vector LocalQuadratic::times(const std::vector<Index>& face, const Vector& direction) const {
  Vector image = Vector::Zero(is_dense() ? slope_.size() : matrix_.rows());
  for (Index i = 0; i < direction.size(); ++i) {
    if (is_dense()) {
      image += direction[i] * gram_->col(face[i]);
    } else {
      add_column(face[i], direction[i], image);
    }
  }
  if (!is_dense()) image.array() *= weights_.array();
  Vector product(direction.size());
  for (Index i = 0; i < direction.size(); ++i)
    product[i] = shift_[face[i]] * direction[i] + (is_dense() ? image[face[i]] : column_dot(face[i], image));
  return product;
}

}  // namespace firmly::detail
