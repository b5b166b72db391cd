#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/step_cache.hpp>
#include <firmly/theory/operators.hpp>
#include <firmly/theory/structure.hpp>

namespace firmly {
using namespace detail;
namespace {

void require_square(std::string_view entry, const Matrix& matrix) {
  require_finite(entry, "matrix", matrix);
  require(matrix.rows() == matrix.cols(), "{}: matrix must be square; got {}×{}", entry, matrix.rows(),
          matrix.cols());
}

Operator monotone_affine(std::string name, const Matrix& matrix, const Vector& offset) {
  const Index n = matrix.rows();
  const double norm = spectral_norm_bound(matrix);
  const double lowest = spectrum_bounds((matrix + matrix.transpose()) / 2).lowest;
  require(lowest >= -32 * static_cast<double>(n) * ulp * norm,
          "{}: M + Mᵀ must be positive semidefinite; half of it has the eigenvalue {}", name, lowest);
  Claims claims{.lipschitz = norm};
  if (lowest > 0) claims.strongly_monotone = lowest;
  if (norm > 0 && matrix == matrix.transpose()) {
    claims.cocoercive = 1 / norm;  // A gradient, so Baillon–Haddad applies.
  } else if (lowest > 0) {
    claims.cocoercive = lowest / (norm * norm);
  }
  const Matrix identity = Matrix::Identity(n, n);
  const Operator affine = make_operator({
      .name = std::move(name),
      .dimension = n,
      .apply =
          [matrix, offset](ConstVectorRef x, VectorRef out) {
            out.noalias() = matrix * x;
            out += offset;
          },
      // (I + tM)p = x − tc.
      .resolvent =
          [systems = StepCache([=](double step) { return factor_general(identity + step * matrix); }), offset,
           right_side = Vector(n)](ConstVectorRef x, double step, VectorRef out) mutable {
            right_side = x - step * offset;
            systems.solve(step, right_side, out);
          },
      // q = M(x − q)/t + c, so (I + M/t)q = Mx/t + c.
      .inverse_resolvent =
          [systems = StepCache([=](double step) { return factor_general(identity + matrix / step); }), matrix,
           offset, right_side = Vector(n)](ConstVectorRef x, double step, VectorRef out) mutable {
            right_side.noalias() = matrix * x;
            right_side = right_side / step + offset;
            systems.solve(step, right_side, out);
          },
      .claims = claims,
      .accuracy = closed_form(offset.norm(), offset.norm(), norm),
  });
  return Operator(with_matrix(affine, [matrix](Index /*n*/) { return as_sparse(matrix); }));
}

Matrix draw_skew_matrix(Source& source, Index n) {
  const Matrix square = source.real_matrix(n, n);
  return square - square.transpose();
}

}  // namespace

Operator affine_operator(const Matrix& matrix, const Coefficients& offset) {
  require_square("affine-operator", matrix);
  require_finite("affine-operator", "offset", offset.values());
  common_dimension("affine-operator", matrix.rows(), offset.dimension());
  return monotone_affine("affine-operator", matrix, offset.array(matrix.rows()));
}

Operator skew(const Matrix& matrix) {
  require_square("skew", matrix);
  require(matrix == -matrix.transpose(), "skew: matrix must equal minus its transpose");
  return monotone_affine("skew", matrix, Vector::Zero(matrix.rows()));
}

namespace detail {
Entry affine_operator_entry() {
  return {.name = "affine-operator",
          .kind = Kind::operator_,
          .formula = "Ax = Mx + c",
          .parameters = {{"matrix", "M, a list of rows, with M + Mᵀ ⪰ 0"},
                         {"offset", "c, a number or a vector", 0}},
          .draw =
              [](Source& source, Index n) {
                Matrix matrix = gram(source.real_matrix(source.integer(1, n + 1), n));
                if (source.chance(0.6)) matrix += draw_skew_matrix(source, n);
                if (source.chance(0.4)) matrix.diagonal().array() += source.positive();
                return Parameters{{"matrix", matrix}, {"offset", source.offsets(n)}};
              },
          .make = [](const Arguments& given) -> Subject {
            return affine_operator(given.matrix("matrix"), given.coefficients("offset"));
          }};
}

Entry skew_entry() {
  return {.name = "skew",
          .kind = Kind::operator_,
          .formula = "Ax = Mx, with Mᵀ = −M",
          .parameters = {{"matrix", "M, a list of rows"}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"matrix", draw_skew_matrix(source, n)}};
              },
          .make = [](const Arguments& given) -> Subject { return skew(given.matrix("matrix")); }};
}
}  // namespace detail

}  // namespace firmly
