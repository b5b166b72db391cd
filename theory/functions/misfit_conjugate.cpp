#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions/misfit_conjugate.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>

namespace firmly::detail {

MisfitConjugate::MisfitConjugate(const Matrix& matrix, const Vector& target) {
  const ThinSvd svd = thin_svd(matrix);
  const double rounding = 2 * static_cast<double>(matrix.rows() + matrix.cols()) * ulp * svd.values[0];
  Index rank = 0;
  while (rank < svd.values.size() && svd.values[rank] > rounding) ++rank;
  basis_ = svd.right.leftCols(rank);
  singular_ = svd.values.head(rank);
  target_.resize(rank);
  Vector unexplained = target;
  for (Index k = 0; k < rank; ++k) {
    target_[k] = svd.left.col(k).dot(unexplained);
    unexplained -= target_[k] * svd.left.col(k);
  }
  least_misfit_ = unexplained.squaredNorm() / 2;
  pull_ = svd.values[0] * target.norm();
}

double MisfitConjugate::value(ConstVectorRef y) {
  coordinates_.noalias() = basis_.transpose() * y;
  if (basis_.cols() < y.size()) {
    outside_.noalias() = basis_ * coordinates_;
    outside_ -= y;
    if (safe_norm(outside_) > membership_slack(safe_norm(y) + pull_)) return infinity;
  }
  double sum = -least_misfit_;
  for (Index k = 0; k < singular_.size(); ++k) {
    const double residual = coordinates_[k] / singular_[k];
    sum += residual * (residual / 2 + target_[k]);
  }
  return sum;
}

void MisfitConjugate::prox(ConstVectorRef y, double step, VectorRef out) {
  coordinates_.noalias() = basis_.transpose() * y;
  for (Index k = 0; k < singular_.size(); ++k) {
    const double sigma = singular_[k];
    coordinates_[k] = sigma * (sigma * coordinates_[k] - step * target_[k]) / (sigma * sigma + step);
  }
  out.noalias() = basis_ * coordinates_;
}

}  // namespace firmly::detail
