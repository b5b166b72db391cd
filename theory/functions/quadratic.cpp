#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/structure.hpp>

namespace firmly {
using namespace detail;
namespace {

/// In the eigenbasis of Q the function is Σ zᵢ(λᵢzᵢ/2 + dᵢ). All oracles work there, since ⟨x, Qx⟩ cancels
/// for an x near the null space.
class Quadratic {
 public:
  Quadratic(EigenDecomposition eigen, const Vector& slope)
      : basis_(std::move(eigen.vectors)), curvature_(std::move(eigen.values)), z_(slope.size()) {
    enter(slope);
    slope_ = z_;
  }

  double value(ConstVectorRef x) {
    enter(x);
    double sum = 0;
    for (Index i = 0; i < z_.size(); ++i) sum += z_[i] * (curvature_[i] / 2 * z_[i] + slope_[i]);
    return sum;
  }

  double conjugate_value(ConstVectorRef y) {
    enter(y);
    double sum = 0;
    for (Index i = 0; i < z_.size(); ++i) {
      z_[i] -= slope_[i];
      if (curvature_[i] == 0) continue;
      sum += z_[i] * z_[i] / (2 * curvature_[i]);
      z_[i] = 0;
    }
    return sum + zero_if(safe_norm(z_) <= membership_slack(2 * (safe_norm(y) + safe_norm(slope_))));
  }

  /// Applies formula(z, λ, d) to each coordinate in the eigenbasis.
  template <class Formula>
  void map(ConstVectorRef x, VectorRef out, Formula formula) {
    enter(x);
    for (Index i = 0; i < z_.size(); ++i) z_[i] = formula(z_[i], curvature_[i], slope_[i]);
    out.noalias() = basis_ * z_;
  }

 private:
  void enter(ConstVectorRef x) { z_.noalias() = basis_.transpose() * x; }

  Matrix basis_;
  Vector curvature_, slope_, z_;
};

}  // namespace

Function quadratic(const Matrix& matrix, const Coefficients& slope) {
  require_finite("quadratic", "matrix", matrix);
  require_finite("quadratic", "slope", slope.values());
  const Index n = matrix.rows();
  require(matrix.cols() == n, "quadratic: matrix must be square; got {}×{}", n, matrix.cols());
  common_dimension("quadratic", n, slope.dimension());
  require((matrix - matrix.transpose()).norm() <= membership_slack(matrix.norm()),
          "quadratic: matrix must be symmetric");
  EigenDecomposition eigen = symmetric_eigen(matrix);
  const double rounding = 8 * static_cast<double>(n) * ulp * eigen.values.cwiseAbs().maxCoeff();
  const double lowest = eigen.values[0];
  require(lowest >= -rounding, "quadratic: matrix must be positive semidefinite; it has the eigenvalue {}",
          lowest);
  const double smooth = eigen.values[n - 1] + rounding;
  for (double& value : eigen.values) value = value > rounding ? value : 0;
  const Vector c = slope.array(n);
  const auto f = std::make_shared<Quadratic>(std::move(eigen), c);
  Accuracy accuracy = closed_form(c.norm(), c.norm(), smooth);
  accuracy.relative *= 4;
  const Function form = make_function({
      .name = "quadratic",
      .dimension = n,
      .value = [f](ConstVectorRef x) { return f->value(x); },
      .prox =
          [f](ConstVectorRef x, double step, VectorRef out) {
            f->map(x, out, [step](double z, double curvature, double d) {
              return (z - step * d) / (1 + step * curvature);
            });
          },
      .gradient =
          [f](ConstVectorRef x, VectorRef out) {
            f->map(x, out, [](double z, double curvature, double d) { return curvature * z + d; });
          },
      .conjugate_value = [f](ConstVectorRef y) { return f->conjugate_value(y); },
      .conjugate_prox =
          [f](ConstVectorRef y, double step, VectorRef out) {
            f->map(y, out, [step](double z, double curvature, double d) {
              return (curvature * z + step * d) / (curvature + step);
            });
          },
      .claims = {.smooth = smooth,
                 .strongly_convex = lowest > rounding ? std::optional(lowest - rounding) : std::nullopt},
      .accuracy = accuracy,
  });
  return Function(with_matrix(form, [matrix](Index /*n*/) { return as_sparse(matrix); }));
}

namespace detail {
Entry quadratic_entry() {
  return {.name = "quadratic",
          .formula = "f(x) = ½⟨x, Qx⟩ + ⟨c, x⟩",
          .parameters = {{"matrix", "Q, symmetric and positive semidefinite, a list of rows"},
                         {"slope", "c, a number or a vector", 0}},
          .draw =
              [](Source& source, Index n) {
                const Matrix factor = source.real_matrix(source.integer(1, n + 3), n);
                return Parameters{{"matrix", gram(factor)}, {"slope", source.offsets(n)}};
              },
          .make = [](const Arguments& given) -> Subject {
            return quadratic(given.matrix("matrix"), given.coefficients("slope"));
          }};
}
}  // namespace detail

}  // namespace firmly
