#include <firmly/algorithms/inner/inner_solver.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/sparse.hpp>
#include <firmly/theory/structure.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

using Stored = Eigen::SparseMatrix<double>;

constexpr Index largest_dense_order = 2000;

bool is_known(const Curvature& h, Index n) { return !h.map.present() || has_matrix(h.map.subject(), n); }

Stored curvature_matrix(const Curvature& h, Index n) {
  if (!h.map.present()) return sparse_diagonal(Vector::Constant(n, h.weight + h.shift));
  const Stored map = matrix_of(h.map.subject(), n);
  return sparse_diagonal(Vector::Constant(n, h.shift)) + h.weight * (h.is_metric ? map : gram(map));
}

/// The diagonal of a matrix that has no other entries.
std::optional<Vector> only_diagonal(const Stored& matrix) {
  Vector diagonal = Vector::Zero(matrix.cols());
  for (Index column = 0; column < matrix.cols(); ++column) {
    for (Stored::InnerIterator entry(matrix, column); entry; ++entry) {
      if (entry.row() != column && entry.value() != 0) return std::nullopt;
      diagonal[column] += entry.value();
    }
  }
  return diagonal;
}

/// s if H = sI, and otherwise 0.
double multiple_of_identity(const Curvature& h, Index n) {
  if (!h.map.present()) return h.weight + h.shift;
  // With more entries than rows, AᵀA is rarely diagonal and may be costly.
  const Subject& map = h.map.subject();
  if (!is_known(h, n) || matrix_of(map, n).nonZeros() > map.output_size(Oracle::apply, n)) return 0;
  const auto diagonal = only_diagonal(curvature_matrix(h, n));
  return diagonal && diagonal->minCoeff() == diagonal->maxCoeff() ? (*diagonal)[0] : 0;
}

/// A lower bound on λmin of the symmetric part, which is 0 for a large matrix that is not diagonal.
double lowest_eigenvalue(const Stored& matrix) {
  if (const auto diagonal = only_diagonal(matrix)) return diagonal->minCoeff();
  if (matrix.rows() > largest_dense_order) return 0;
  const Matrix dense(matrix);
  return spectrum_bounds((dense + dense.transpose()) / 2).lowest;
}

/// Solves (K + εI)x = r, so that K may be singular. Refinement takes ε back out.
LinearSolver factor_nearly(const Stored& system, bool symmetric) {
  const double size = system.nonZeros() > 0 ? system.coeffs().abs().maxCoeff() : 0;
  const double stretch = size > 0 ? 1e11 / size : 1;
  const Index n = system.rows();
  LinearSolver shifted = symmetric ? factor_shifted(system, stretch)
                                   : factor_general(Matrix::Identity(n, n) + stretch * Matrix(system));
  return [shifted = std::move(shifted), stretch](ConstVectorRef right_side, VectorRef out) {
    shifted(right_side, out);
    out *= stretch;
  };
}

}  // namespace

InnerSolver::InnerSolver(Operand part, Curvature curvature, Index n, std::int64_t iterations)
    : part_(std::move(part)), h_(std::move(curvature)), right_side_(n) {
  const OperatorView& view = part_.view();
  const bool is_implicit = part_.implicit_step() != nullptr;
  if (view.resolvent && !(is_implicit && h_.map.present())) multiple_ = multiple_of_identity(h_, n);
  if (multiple_ > 0) return;
  image_.resize(h_.map.present() ? h_.map.subject().output_size(Oracle::apply, n) : n);
  if (is_implicit) return;
  if (view.forward && has_matrix(part_.subject(), n) && is_known(h_, n) &&
      (view.is_subdifferential || n <= largest_dense_order)) {
    factors_ =
        factor_nearly(matrix_of(part_.subject(), n) + curvature_matrix(h_, n), view.is_subdifferential);
    residual_.resize(n);
    work_.resize(n);
    return;
  }
  const double smooth = h_.weight * std::pow(h_.map.norm(), h_.is_metric ? 1 : 2) + h_.shift;
  descent_.emplace(
      part_, [this](ConstVectorRef x, VectorRef out) { slope(x, out); }, smooth, n, iterations);
}

void InnerSolver::slope(ConstVectorRef x, VectorRef out) {
  h_.map.image(x, h_.is_metric ? out : VectorRef(image_));
  if (!h_.is_metric) h_.map.adjoint(image_, out);
  out = h_.weight * out + h_.shift * x - right_side_;
}

double InnerSolver::refine(VectorRef x) {
  double enough = 0;
  for (int round = 0;; ++round) {
    slope(x, residual_);
    part_.forward(x, work_);
    residual_ += work_;
    const double residual = residual_.norm();
    if (round == 0) enough = std::max(1e-9 * residual, 8 * ulp * (right_side_.norm() + work_.norm()));
    if (!(residual > enough) || round == 4) return residual;
    factors_(residual_, work_);
    x -= work_;
  }
}

void InnerSolver::solve_for_stored(VectorRef x) {
  if (multiple_ > 0) {
    right_side_ /= multiple_;
    return part_.resolvent(right_side_, 1 / multiple_, x);
  }
  if (const ImplicitStep* step = part_.implicit_step())
    return (*step)(
        part_.subject(), [this](ConstVectorRef at, VectorRef out) { slope(at, out); }, x);
  const double residual = descent_ ? descent_->improve(x) : refine(x);
  worst_residual_ = std::isnan(residual) ? infinity : std::max(worst_residual_, residual);
}

void InnerSolver::solve(ConstVectorRef right_side, VectorRef x) {
  right_side_ = right_side;
  solve_for_stored(x);
}

void InnerSolver::fit(const Tile& t, TileInput w, TileOutput x) {
  if (is_resolvent()) return part_.resolvent(t, w, 1 / multiple_, x);
  fit(w.vector(), x.vector());
}

void InnerSolver::fit(ConstVectorRef w, VectorRef x) {
  if (is_resolvent()) return part_.resolvent(w, 1 / multiple_, x);
  h_.map.adjoint(w, right_side_);
  right_side_ *= h_.weight;
  solve_for_stored(x);
}

double InnerSolver::modulus() const {
  const Index n = right_side_.size();
  if (multiple_ > 0) return part_.modulus() + multiple_;
  const double claimed = part_.modulus() + h_.shift;
  if (!is_known(h_, n)) return claimed;
  if (factors_)
    return std::max(claimed, lowest_eigenvalue(matrix_of(part_.subject(), n) + curvature_matrix(h_, n)));
  return std::max(claimed, part_.modulus() + lowest_eigenvalue(curvature_matrix(h_, n)));
}

double InnerSolver::error(double oracle_error) {
  if (is_resolvent()) return 0;
  if (!modulus_) modulus_ = modulus();
  const double gain = 1 + h_.weight * (1 + h_.map.norm()) + (descent_ ? 2 / descent_->step() : 0);
  return (std::exchange(worst_residual_, 0) + gain * oracle_error) / *modulus_;
}

double least_eigenvalue(const Subject& metric, Index n) {
  require(has_matrix(metric, n), "the metric {} is too large to be read off; give it as a sparse-matrix",
          metric.name());
  const Stored matrix = matrix_of(metric, n);
  const bool is_diagonal = only_diagonal(matrix).has_value();
  require(is_diagonal || n <= largest_dense_order,
          "a metric of more than {} rows must be diagonal; {} is not", largest_dense_order, metric.name());
  if (!is_diagonal) {
    const Matrix dense(matrix);
    require((dense - dense.transpose()).norm() <= membership_slack(dense.norm()),
            "the metric M must be symmetric; {} is not", metric.name());
  }
  const double lowest = lowest_eigenvalue(matrix);
  require(lowest > 0, "the metric M must be positive definite; {} has the eigenvalue {}", metric.name(),
          lowest);
  return lowest;
}

}  // namespace firmly::detail
