#include <firmly/theory/kernels/columns.hpp>
#include <firmly/theory/kernels/reductions.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

namespace firmly::detail {
namespace {

/// In a matrix whose largest entry is near 1, a square below this counts for nothing, and may have
/// underflowed.
constexpr double negligible_square = 1e-280;

template <class Entries>
auto column_from(Entries& matrix, Index row, Index column) {
  return std::span(matrix.data() + column * matrix.rows() + row,
                   static_cast<std::size_t>(matrix.rows() - row));
}

/// Replaces x by the v for which I − vvᵀ sends x to a multiple of the first axis, and returns that multiple.
double turn_into_reflection(std::span<double> x) {
  const double head = x[0];
  const double rest = kernels::squared_norm(x.subspan(1));
  if (rest < negligible_square) {
    std::ranges::fill(x, 0.0);
    return head;
  }
  const double length = std::copysign(std::sqrt(head * head + rest), head);
  x[0] += length;
  const double divisor = std::sqrt(length * x[0]);
  for (double& entry : x) entry /= divisor;
  return -length;
}

/// Applies I − vvᵀ to the last rows of the columns from `first` on.
void reflect_columns(std::span<const double> v, Matrix& matrix, Index first) {
  for (Index j = first; j < matrix.cols(); ++j) {
    const std::span<double> column = column_from(matrix, matrix.rows() - std::ssize(v), j);
    kernels::add_multiple_of_column(-kernels::dot(v, column), v, column);
  }
}

/// The first columns of the product of the reflections, of which column k holds one from row k + skipped on.
Matrix product_of_reflections(const Matrix& reflections, Index skipped) {
  Matrix product = Matrix::Identity(reflections.rows(), reflections.cols());
  for (Index k = reflections.cols() - 1; k >= skipped; --k)
    reflect_columns(column_from(reflections, k, k - skipped), product, k);
  return product;
}

/// Sends (a, b) to (length, 0).
struct PlaneRotation {
  double cosine = 1;
  double sine = 0;
  double length;

  PlaneRotation(double a, double b) : length(a) {
    const double square = a * a + b * b;
    if (square < negligible_square) return;
    length = std::sqrt(square);
    cosine = a / length;
    sine = b / length;
  }

  void apply(double& a, double& b) const {
    const double first = cosine * a + sine * b;
    b = cosine * b - sine * a;
    a = first;
  }
  void apply(Matrix& matrix, Index one, Index other) const {
    kernels::rotate_columns(cosine, sine, column_from(matrix, 0, one), column_from(matrix, 0, other));
  }
};

/// A = left · B · rightᵀ throughout, where B has a diagonal and one line above it.
class BidiagonalForm {
 public:
  /// For a matrix with no more columns than rows.
  explicit BidiagonalForm(Matrix matrix) : diagonal_(matrix.cols()), above_(matrix.cols()) {
    const Index n = matrix.cols();
    Matrix across(n, n);
    Matrix image(matrix.rows(), 1);
    for (Index k = 0; k < n; ++k) {
      diagonal_[k] = turn_into_reflection(column_from(matrix, k, k));
      above_[k] = 0;
      if (k + 1 == n) break;
      reflect_columns(column_from(matrix, k, k), matrix, k + 1);
      for (Index j = k + 1; j < n; ++j) across(j, k) = matrix(k, j);
      above_[k] = turn_into_reflection(column_from(across, k + 1, k));
      const std::span<double> sum = column_from(image, k + 1, 0);
      std::ranges::fill(sum, 0.0);
      for (Index j = k + 1; j < n; ++j)
        kernels::add_multiple_of_column(across(j, k), column_from(matrix, k + 1, j), sum);
      for (Index j = k + 1; j < n; ++j)
        kernels::add_multiple_of_column(-across(j, k), sum, column_from(matrix, k + 1, j));
    }
    left_ = product_of_reflections(matrix, 0);
    right_ = product_of_reflections(across, 1);
  }

  void diagonalise() {
    const double rounding = std::numeric_limits<double>::epsilon() / 2 *
                            std::max(diagonal_.cwiseAbs().maxCoeff(), above_.cwiseAbs().maxCoeff());
    // Between equal singular values the shift is lost in rounding, and no sweep brings the entry above them
    // below an ulp or two of theirs.
    const auto couples = [&](Index k) {
      const double neighbours = std::abs(diagonal_[k]) + std::abs(diagonal_[k + 1]);
      return std::abs(above_[k]) >
             std::max(rounding, 2 * std::numeric_limits<double>::epsilon() * neighbours);
    };
    Index sweeps_left = 100 * diagonal_.size();  // About two for each value are needed.
    for (Index last = diagonal_.size() - 1; last > 0;) {
      Index first = last;
      while (first > 0 && couples(first - 1) && std::abs(diagonal_[first - 1]) > rounding) --first;
      if (first > 0 && couples(first - 1)) clear_row(first - 1, last);
      if (first > 0) above_[first - 1] = 0;
      if (first == last) {
        --last;
      } else {
        if (--sweeps_left < 0) throw std::runtime_error("the singular values did not converge");
        sweep(first, last);
      }
    }
  }

  /// Once it is diagonal.
  ThinSvd in_order() && {
    const Index n = diagonal_.size();
    for (Index k = 0; k < n; ++k) {
      Index largest = k;
      for (Index j = k + 1; j < n; ++j) {
        if (std::abs(diagonal_[j]) > std::abs(diagonal_[largest])) largest = j;
      }
      std::swap(diagonal_[k], diagonal_[largest]);
      left_.col(k).swap(left_.col(largest));
      right_.col(k).swap(right_.col(largest));
      if (diagonal_[k] < 0) left_.col(k) *= -1;
      diagonal_[k] = std::abs(diagonal_[k]);
    }
    return {std::move(left_), std::move(diagonal_), std::move(right_)};
  }

 private:
  /// A row whose diagonal entry is only rounding is rotated into those below it, which splits B.
  void clear_row(Index row, Index last) {
    diagonal_[row] = 0;
    double stray = above_[row];
    for (Index k = row + 1; k <= last; ++k) {
      const PlaneRotation rotation(diagonal_[k], std::exchange(stray, 0));
      diagonal_[k] = rotation.length;
      rotation.apply(above_[k], stray);
      rotation.apply(left_, k, row);
    }
  }

  /// Wilkinson's: of the two eigenvalues of the last 2 × 2 block of BᵀB, that nearer to its last entry.
  double shift(Index first, Index last) const {
    const double before = last - 1 > first ? above_[last - 2] : 0;
    const double upper = diagonal_[last - 1] * diagonal_[last - 1] + before * before;
    const double lower = diagonal_[last] * diagonal_[last] + above_[last - 1] * above_[last - 1];
    const double coupling = diagonal_[last - 1] * above_[last - 1];
    const double half_gap = (upper - lower) / 2;
    const double root = std::sqrt(half_gap * half_gap + coupling * coupling);
    return lower - coupling * coupling / (half_gap + std::copysign(root, half_gap));
  }

  /// One shifted QR step on BᵀB, done on B by chasing a bulge down the diagonal.
  void sweep(Index first, Index last) {
    double lead = diagonal_[first] * diagonal_[first] - shift(first, last);
    double bulge = diagonal_[first] * above_[first];
    for (Index k = first; k < last; ++k) {
      const PlaneRotation of_columns(lead, std::exchange(bulge, 0));
      if (k > first) above_[k - 1] = of_columns.length;
      of_columns.apply(diagonal_[k], above_[k]);
      of_columns.apply(bulge, diagonal_[k + 1]);
      of_columns.apply(right_, k, k + 1);
      const PlaneRotation of_rows(diagonal_[k], std::exchange(bulge, 0));
      diagonal_[k] = of_rows.length;
      of_rows.apply(above_[k], diagonal_[k + 1]);
      of_rows.apply(bulge, above_[k + 1]);
      of_rows.apply(left_, k, k + 1);
      lead = above_[k];
    }
  }

  Matrix left_, right_;
  Vector diagonal_;
  Vector above_;  ///< Ends in a zero, as does each block that has split off.
};

ThinSvd svd_of_tall(Matrix matrix) {
  const Index columns = matrix.cols();
  const std::span entries(matrix.data(), static_cast<std::size_t>(matrix.size()));
  const double largest = kernels::largest_size(entries);
  if (columns == 0 || !std::isfinite(largest)) {
    constexpr double nan = std::numeric_limits<double>::quiet_NaN();
    return {Matrix::Constant(matrix.rows(), columns, nan), Vector::Constant(columns, nan),
            Matrix::Constant(columns, columns, nan)};
  }
  const double scale = largest == 0 ? 1 : std::ldexp(1.0, std::ilogb(largest));
  for (double& entry : entries) entry /= scale;
  BidiagonalForm form(std::move(matrix));
  form.diagonalise();
  ThinSvd svd = std::move(form).in_order();
  svd.values *= scale;
  return svd;
}

}  // namespace

ThinSvd thin_svd(const Matrix& matrix) {
  if (matrix.rows() >= matrix.cols()) return svd_of_tall(matrix);
  ThinSvd svd = svd_of_tall(matrix.transpose());
  svd.left.swap(svd.right);
  return svd;
}

void multiply_out(const ThinSvd& svd, const Vector& values, VectorRef out) {
  const Index rows = svd.left.rows();
  out.setZero();
  for (Index j = 0; j < svd.right.rows(); ++j) {
    const std::span column(out.data() + j * rows, static_cast<std::size_t>(rows));
    for (Index k = 0; k < values.size(); ++k) {
      if (values[k] != 0)
        kernels::add_multiple_of_column(values[k] * svd.right(j, k), column_from(svd.left, 0, k), column);
    }
  }
}

}  // namespace firmly::detail
