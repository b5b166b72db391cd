// The operators of quadratic saddle functions, which are affine.

#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/operator_rules/parts.hpp>
#include <firmly/theory/operators.hpp>

namespace firmly {
using namespace detail;
namespace {

void require_curvature(std::string_view entry, std::string_view parameter, const Matrix& matrix, Index n) {
  require_finite(entry, parameter, matrix);
  require(matrix.rows() == n && matrix.cols() == n, "{}: {} must be {}×{}; got {}×{}", entry, parameter, n, n,
          matrix.rows(), matrix.cols());
  require(matrix == matrix.transpose(), "{}: {} must be symmetric", entry, parameter);
  const auto [lowest, highest] = spectrum_bounds(matrix);
  require(lowest >= -16 * static_cast<double>(n) * ulp * highest,
          "{}: {} must be positive semidefinite; it has the eigenvalue {}", entry, parameter, lowest);
}

/// [[P, Mᵀ], [−M, Q]].
Matrix saddle_matrix(const Matrix& convex, const Matrix& coupling, const Matrix& concave) {
  const Index n = convex.rows();
  const Index m = concave.rows();
  Matrix blocks(n + m, n + m);
  blocks.topLeftCorner(n, n) = convex;
  blocks.topRightCorner(n, m) = coupling.transpose();
  blocks.bottomLeftCorner(m, n) = -coupling;
  blocks.bottomRightCorner(m, m) = concave;
  return blocks;
}

Matrix draw_curvature(Source& source, Index n) {
  if (source.chance(0.25)) return Matrix::Zero(n, n);
  Matrix square = gram(source.real_matrix(source.integer(1, n + 1), n));
  if (source.chance(0.4)) square.diagonal().array() += source.positive();
  return (square + square.transpose()) / 2;
}

/// Its rows and columns add up to n, or to 2 if n is 1.
Matrix draw_coupling(Source& source, Index n) {
  const Index rows = source.integer(1, std::max<Index>(n / 2, 1));
  return source.real_matrix(rows, std::max<Index>(n - rows, 1));
}

}  // namespace

Operator saddle_subdifferential(const Matrix& convex, const Matrix& coupling, const Matrix& concave) {
  const std::string name = "saddle-subdifferential";
  require_finite(name, "coupling", coupling);
  require_curvature(name, "convex", convex, coupling.cols());
  require_curvature(name, "concave", concave, coupling.rows());
  return Operator(under_name(name, affine_operator(saddle_matrix(convex, coupling, concave))));
}

Operator kkt_operator(const Matrix& hessian, const Vector& cost, const Matrix& matrix, const Vector& target) {
  const std::string name = "kkt-operator";
  require_finite(name, "matrix", matrix);
  require_finite(name, "cost", cost);
  require_finite(name, "target", target);
  require_curvature(name, "hessian", hessian, matrix.cols());
  common_dimension(name, matrix.cols(), cost.size());
  common_dimension(name, matrix.rows(), target.size());
  Vector offset(cost.size() + target.size());
  offset.head(cost.size()) = cost;
  offset.tail(target.size()) = target;
  const Matrix flat = Matrix::Zero(target.size(), target.size());
  return Operator(under_name(name, affine_operator(saddle_matrix(hessian, matrix, flat), offset)));
}

namespace detail {
Entry saddle_subdifferential_entry() {
  return {.name = "saddle-subdifferential",
          .kind = Kind::operator_,
          .formula = "A(x, u) = (∂ₓL, −∂ᵤL) for L = ½⟨x, Px⟩ + ⟨u, Mx⟩ − ½⟨u, Qu⟩",
          .parameters = {{"convex", "P, symmetric and ⪰ 0"},
                         {"coupling", "M, a list of rows"},
                         {"concave", "Q, symmetric and ⪰ 0"}},
          .draw =
              [](Source& source, Index n) {
                const Matrix coupling = draw_coupling(source, n);
                return Parameters{{"convex", draw_curvature(source, coupling.cols())},
                                  {"coupling", coupling},
                                  {"concave", draw_curvature(source, coupling.rows())}};
              },
          .make = [](const Arguments& given) -> Subject {
            return saddle_subdifferential(given.matrix("convex"), given.matrix("coupling"),
                                          given.matrix("concave"));
          }};
}

Entry kkt_operator_entry() {
  return {.name = "kkt-operator",
          .kind = Kind::operator_,
          .formula = "(x, v) ↦ (Px + q + Aᵀv, b − Ax), for min ½⟨x, Px⟩ + ⟨q, x⟩ subject to Ax = b",
          .parameters = {{"hessian", "P, symmetric and ⪰ 0"},
                         {"cost", "q, a vector"},
                         {"matrix", "A, a list of rows"},
                         {"target", "b, a vector"}},
          .draw =
              [](Source& source, Index n) {
                const Matrix matrix = draw_coupling(source, n);
                return Parameters{{"hessian", draw_curvature(source, matrix.cols())},
                                  {"cost", source.real_vector(matrix.cols())},
                                  {"matrix", matrix},
                                  {"target", source.real_vector(matrix.rows())}};
              },
          .make = [](const Arguments& given) -> Subject {
            return kkt_operator(given.matrix("hessian"), given.vector("cost"), given.matrix("matrix"),
                                given.vector("target"));
          }};
}
}  // namespace detail

}  // namespace firmly
