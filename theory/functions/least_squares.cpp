#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/misfit_conjugate.hpp>
#include <firmly/theory/linear_algebra/sparse.hpp>
#include <firmly/theory/linear_algebra/step_cache.hpp>
#include <firmly/theory/structure.hpp>

namespace firmly {
using namespace detail;
namespace {

LinearSolver factor_shifted(const Matrix& matrix, double step) {
  return factor_symmetric(Matrix::Identity(matrix.rows(), matrix.cols()) + step * matrix);
}

/// The oracles of ½‖Ax − b‖², for a dense or a sparse A.
template <class Storage>
class LeastSquares {
 public:
  LeastSquares(const Storage& matrix, Vector target)
      : is_transposed_(std::is_same_v<Storage, SparseMatrix> && matrix.rows() >= matrix.cols()),
        stored_(is_transposed_ ? Storage(matrix.transpose()) : matrix),
        target_(std::move(target)),
        residual_(matrix.rows()),
        right_side_(matrix.transpose() * target_),
        correlation_(right_side_),
        solved_(wide() ? matrix.rows() : 0),
        systems_([this](double step) { return factor_shifted(short_gram(), step); }) {}
  LeastSquares(const LeastSquares&) = delete;
  LeastSquares& operator=(const LeastSquares&) = delete;

  double value(ConstVectorRef x) { return residual(x).squaredNorm() / 2; }

  void gradient(ConstVectorRef x, VectorRef out) {
    if constexpr (std::is_same_v<Storage, SparseMatrix>) {
      if (is_transposed_) return gradient_row_by_row(x, out);
    }
    out.noalias() = stored_.transpose() * residual(x);
  }

  /// (I + tAᵀA)p = x + tAᵀb. For a wide A the smaller system serves: p = x − tAᵀ(I + tAAᵀ)⁻¹(Ax − b).
  void prox(ConstVectorRef x, double step, VectorRef out) {
    if (wide()) {
      systems_.solve(step, residual(x), solved_);
      out.noalias() = stored_.transpose() * solved_;
      out = x - step * out;
    } else {
      right_side_ = x + step * correlation_;
      systems_.solve(step, right_side_, out);
    }
  }

  Storage matrix() const { return is_transposed_ ? Storage(stored_.transpose()) : stored_; }
  bool wide() const { return residual_.size() < right_side_.size(); }

  /// The smaller of AᵀA and AAᵀ, formed when first needed.
  const Storage& short_gram() {
    if (gram_.rows() == 0) gram_ = wide() ? gram(Storage(stored_.transpose())) : gram(matrix());
    return gram_;
  }

  /// Formed when first needed, since it takes a dense SVD.
  MisfitConjugate& conjugate() {
    require(
        stored_.rows() * stored_.cols() <= 10'000'000,
        "least-squares: the conjugate takes a dense SVD, so matrix may have at most 1e7 entries; got {}×{}",
        residual_.size(), right_side_.size());
    if (!conjugate_) conjugate_ = std::make_unique<MisfitConjugate>(Matrix(matrix()), target_);
    return *conjugate_;
  }

 private:
  const Vector& residual(ConstVectorRef x) {
    if (is_transposed_) {
      residual_.noalias() = stored_.transpose() * x;
    } else {
      residual_.noalias() = stored_ * x;
    }
    return residual_ -= target_;
  }

  /// Each row is read from memory once, and used twice.
  void gradient_row_by_row(ConstVectorRef x, VectorRef out) const {
    out.setZero();
    for (Index row = 0; row < stored_.cols(); ++row) {
      double misfit = 0;
      for (SparseMatrix::InnerIterator entry(stored_, row); entry; ++entry)
        misfit += entry.value() * x[entry.index()];
      misfit -= target_[row];
      for (SparseMatrix::InnerIterator entry(stored_, row); entry; ++entry)
        out[entry.index()] += entry.value() * misfit;
    }
  }

  bool is_transposed_;  ///< A tall sparse matrix is kept by rows, so that only the shorter vector is read at
                        ///< random.
  Storage stored_;
  Storage gram_;
  Vector target_, residual_, right_side_, correlation_, solved_;
  StepCache systems_;
  std::unique_ptr<MisfitConjugate> conjugate_;
};

template <class Storage>
Function make_least_squares(const Storage& matrix, const Vector& target) {
  require_finite("least-squares", "target", target);
  require(matrix.cols() > 0 && matrix.rows() == target.size(),
          "least-squares: matrix must have columns, and a row for each entry of target; got {}×{} and {}",
          matrix.rows(), matrix.cols(), target.size());
  require(std::isfinite(matrix.squaredNorm()), "least-squares: matrix must be finite, and its square too");
  const auto f = std::make_shared<LeastSquares<Storage>>(matrix, target);
  Claims claims;
  if constexpr (std::is_same_v<Storage, Matrix>) {
    const SpectrumBounds spectrum = spectrum_bounds(f->short_gram());
    claims.smooth = spectrum.highest;
    if (!f->wide() && spectrum.lowest > 0) claims.strongly_convex = spectrum.lowest;
  } else {
    claims.smooth = squared_norm_bound(matrix);
  }
  const double smooth = claims.smooth.value_or(0);
  const double pull = std::sqrt(smooth) * target.norm();  // bounds the terms of Aᵀb
  const Function misfit = make_function({
      .name = "least-squares",
      .dimension = matrix.cols(),
      .value = [f](ConstVectorRef x) { return f->value(x); },
      .prox = [f](ConstVectorRef x, double step, VectorRef out) { f->prox(x, step, out); },
      .gradient = [f](ConstVectorRef x, VectorRef out) { f->gradient(x, out); },
      .conjugate_value = [f](ConstVectorRef y) { return f->conjugate().value(y); },
      .conjugate_prox = [f](ConstVectorRef y, double step,
                            VectorRef out) { f->conjugate().prox(y, step, out); },
      .claims = claims,
      .accuracy = closed_form(pull, pull, smooth),
  });
  return Function(with_matrix(misfit, [f](Index /*n*/) { return as_sparse(gram(f->matrix())); }));
}

}  // namespace

Function least_squares(const Matrix& matrix, const Vector& target) {
  return make_least_squares(matrix, target);
}
Function least_squares(const SparseMatrix& matrix, const Vector& target) {
  return make_least_squares(matrix, target);
}

namespace detail {
Entry least_squares_entry() {
  return {.name = "least-squares",
          .formula = "f(x) = ½‖Ax − b‖²",
          .parameters = {{"matrix", "A, a list of rows"},
                         {"target", "b, with an entry for each row"},
                         {"sparse", "1 to store A as a sparse matrix", 0}},
          .draw =
              [](Source& source, Index n) {
                const Index rows = source.integer(1, n + 3);
                return Parameters{{"matrix", source.real_matrix(rows, n)},
                                  {"target", source.real_vector(rows)},
                                  {"sparse", source.chance(0.3) ? 1.0 : 0.0}};
              },
          .make = [](const Arguments& given) -> Subject {
            const Matrix matrix = given.matrix("matrix");
            return given.count("sparse") != 0
                       ? least_squares(SparseMatrix(matrix.sparseView()), given.vector("target"))
                       : least_squares(matrix, given.vector("target"));
          }};
}
}  // namespace detail

}  // namespace firmly
