// The rules that keep only the forward oracle. Their parts are defined everywhere, so maximality survives.

#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/operator_rules.hpp>
#include <firmly/theory/operator_rules/error_flow.hpp>
#include <firmly/theory/operator_rules/parts.hpp>

#include <algorithm>

namespace firmly {
using namespace detail;
namespace {

Claims claims_of_single_valued(std::string_view rule, const Operator& a) {
  require(a.has(Oracle::apply), "{}: {} must be single-valued, with the oracle apply", rule, a.name());
  return with_implied_constants(a.claims());
}

}  // namespace

Operator operator_sum(const Operator& a, const Operator& b) {
  const std::string name = "operator-sum";
  const Claims first = claims_of_single_valued(name, a);
  const Claims second = claims_of_single_valued(name, b);
  const auto dimension = common_dimension(name, a.dimension(), b.dimension());
  Claims claims{.monotone = first.monotone && second.monotone};
  if (claims.monotone)
    claims.strongly_monotone = first.strongly_monotone.value_or(0) + second.strongly_monotone.value_or(0);
  if (first.lipschitz && second.lipschitz) claims.lipschitz = *first.lipschitz + *second.lipschitz;
  if (first.cocoercive && second.cocoercive)
    claims.cocoercive = 1 / (1 / *first.cocoercive + 1 / *second.cocoercive);
  const ErrorFlow input(dimension);
  return make_operator({.name = name,
                        .dimension = dimension,
                        .apply =
                            [a, b, term = Vector()](ConstVectorRef x, VectorRef out) mutable {
                              term.resize(x.size());
                              a.apply(x, out);
                              b.apply(x, term);
                              out += term;
                            },
                        .claims = with_implied_constants(claims),
                        .accuracy = input.through(a, Oracle::apply, first.lipschitz)
                                        .plus(input.through(b, Oracle::apply, second.lipschitz))
                                        .accuracy(name)});
}

Operator congruence(const Operator& a, const Matrix& matrix) {
  const std::string name = "congruence";
  const Claims inner = claims_of_single_valued(name, a);
  require_finite(name, "matrix", matrix);
  Description sized = a.description();
  sized.dimension = common_dimension(name, a.dimension(), matrix.rows());
  const LinearMap map = dense_matrix(matrix);
  const auto [lowest, highest] = spectrum_bounds(gram(matrix));
  Claims claims = inner;
  if (claims.strongly_monotone) *claims.strongly_monotone *= std::max(lowest, 0.0);
  if (claims.lipschitz) *claims.lipschitz *= highest;
  if (claims.cocoercive) *claims.cocoercive /= highest;
  return make_operator({.name = name,
                        .dimension = matrix.cols(),
                        .apply =
                            [a, map, point = Vector(matrix.rows()), image = Vector(matrix.rows())](
                                ConstVectorRef x, VectorRef out) mutable {
                              map.apply(x, point);
                              a.apply(point, image);
                              map.adjoint(image, out);
                            },
                        .claims = with_implied_constants(claims),
                        .accuracy = ErrorFlow(matrix.cols())
                                        .through(map, Oracle::apply, map.claims().norm)
                                        .through(a.described_as(sized), Oracle::apply, inner.lipschitz)
                                        .through(map, Oracle::adjoint, map.claims().norm)
                                        .accuracy(name)});
}

namespace detail {
Entry operator_sum_entry() {
  return {
      .name = "operator-sum",
      .kind = Kind::operator_,
      .formula = "x ↦ Ax + Bx",
      .make = [](const Arguments& given) -> Subject {
        const auto terms = given.parts(2, 2);
        return operator_sum(read_as_operator(terms[0]), read_as_operator(terms[1]));
      },
      .parts = "two single-valued operators A and B",
      .compose =
          [](Source& source, Index n, const PartSource& parts) {
            return draw_decidable("operator-sum", [&] {
              return Ingredients{{draw_with_forward(source, n, parts), draw_with_forward(source, n, parts)}};
            });
          }};
}

Entry congruence_entry() {
  return {.name = "congruence",
          .kind = Kind::operator_,
          .formula = "x ↦ MᵀA(Mx)",
          .parameters = {{"matrix", "M, a list of rows"}},
          .make = [](const Arguments& given) -> Subject {
            return congruence(read_as_operator(given.only_part()), given.matrix("matrix"));
          },
          .parts = "a single-valued operator A",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return draw_decidable("congruence", [&] {
                  const Index rows = source.integer(1, std::min<Index>(n + 2, 12));
                  return Ingredients{{draw_with_forward(source, rows, parts)},
                                     {{"matrix", source.real_matrix(rows, n)}}};
                });
              }};
}
}  // namespace detail

}  // namespace firmly
