#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/set_rules.hpp>
#include <firmly/theory/set_rules/set_parts.hpp>
#include <firmly/theory/sets/set_parameters.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// A map T that multiplies all distances by `ratio`, so that the projection on TC is T∘P∘T⁻¹.
struct SetSimilarity {
  std::string name;
  std::optional<Index> dimension;
  VectorOracle forward;
  VectorOracle backward;
  ScalarOracle support;  ///< Of TC, from that of C.
  double ratio = 1;
  double shift = 0;           ///< ‖T0‖.
  double rounding = 4 * ulp;  ///< The relative error of T and of T⁻¹.
  double max_abs = 0;
};

// With r the accuracy of C and e the rounding of T, a projection is off by r + 2e. There and back, a member
// may land just outside C, so `contains` also accepts what the projection moves by at most r + 2e. That
// projection is itself off by r times input and output, which makes 3r + 4e in all. Seen from C, the input
// and the output are each longer by at most the shift.
Set similar_set(const Set& set, const SetSimilarity& map) {
  Accuracy accuracy = set.accuracy();
  const double slack = accuracy.relative + 2 * map.rounding;
  accuracy.relative = 3 * accuracy.relative + 4 * map.rounding;
  accuracy.floor = map.ratio * accuracy.floor + 2 * map.shift;
  accuracy.max_abs = map.max_abs;
  SetSpec spec{.name = map.name,
               .dimension = common_dimension(map.name, set.dimension(), map.dimension),
               .claims = {.convex = set.claims().convex, .cone = set.claims().cone && map.shift == 0},
               .accuracy = accuracy};
  if (set.has(Oracle::project)) {
    spec.project = [set, map, inner = Vector()](ConstVectorRef x, VectorRef out) mutable {
      inner.resize(x.size());
      map.backward(x, out);
      set.project(out, inner);
      map.forward(inner, out);
    };
  }
  if (set.has(Oracle::contains)) {
    spec.contains = [set, map, slack, floor = accuracy.floor, inner = Vector(),
                     scratch = Vector()](ConstVectorRef x) mutable {
      inner.resize(x.size());
      map.backward(x, inner);
      return set.contains(inner) ||
             (set.has(Oracle::project) &&
              map.ratio * distance_by_projection(set, inner, scratch) <= slack * (floor + safe_norm(x)));
    };
  }
  if (set.has(Oracle::support)) spec.support = map.support;
  return make_set(std::move(spec));
}

Ingredients compose_translated_set(Source& source, Index n, const PartSource& parts) {
  return {{parts.draw(Kind::set, n)}, {{"offset", source.offsets(n)}}};
}

Ingredients compose_scaled_set(Source& source, Index n, const PartSource& parts) {
  const double size = source.positive();
  return {{parts.draw(Kind::set, n)}, {{"factor", source.chance(0.3) ? -size : size}}};
}

Ingredients compose_orthogonal_image(Source& source, Index n, const PartSource& parts) {
  n = std::min<Index>(n, 33);
  return {{parts.draw(Kind::set, n)}, {{"matrix", draw_orthogonal_matrix(source, n)}}};
}

}  // namespace

Set translated_set(const Set& set, const Coefficients& offset) {
  require_finite("translated-set", "offset", offset.values());
  const Index repeats = offset.is_uniform() ? set.dimension().value_or(nominal_set_length) : 1;
  const double range = set.accuracy().max_abs;
  return similar_set(
      set,
      {
          .name = "translated-set",
          .dimension = offset.dimension(),
          .forward = [offset](ConstVectorRef x, VectorRef out) { out = x.array() + offset.array(x.size()); },
          .backward = [offset](ConstVectorRef x, VectorRef out) { out = x.array() - offset.array(x.size()); },
          .support =
              [set, offset](ConstVectorRef y) {
                return set.support(y) + (offset.array(y.size()) * y.array()).sum();
              },
          .shift = std::sqrt(repeats) * safe_norm(offset.values()),
          .max_abs = std::max(range - offset.values().cwiseAbs().maxCoeff(), range / 2),
      });
}

Set scaled_set(const Set& set, double factor) {
  require(std::isfinite(factor) && factor != 0, "scaled-set: factor must be finite and not zero; got {}",
          factor);
  return similar_set(set, {
                              .name = "scaled-set",
                              .forward = [factor](ConstVectorRef x, VectorRef out) { out = factor * x; },
                              .backward = [factor](ConstVectorRef x, VectorRef out) { out = x / factor; },
                              .support =
                                  [set, factor, mirrored = Vector()](ConstVectorRef y) mutable {
                                    mirrored = std::copysign(1.0, factor) * y;
                                    return std::abs(factor) * set.support(mirrored);
                                  },
                              .ratio = std::abs(factor),
                              .max_abs = set.accuracy().max_abs * std::min(std::abs(factor), 1.0),
                          });
}

Set orthogonal_image(const Set& set, const Matrix& matrix) {
  require_finite("orthogonal-image", "matrix", matrix);
  const Index n = matrix.rows();
  require(matrix.cols() == n, "orthogonal-image: matrix must be square; got {} × {}", n, matrix.cols());
  Matrix excess = gram(matrix);
  for (Index i = 0; i < n; ++i) excess(i, i) -= 1;
  const double defect = excess.norm();
  require(defect <= 1e-6, "orthogonal-image: matrix must have QᵀQ = I to within 1e-6; it is off by {:.3g}",
          defect);
  const auto multiply_by = [](Matrix factor) {
    return [factor = std::move(factor)](ConstVectorRef x, VectorRef out) { out.noalias() = factor * x; };
  };
  const VectorOracle backward = multiply_by(matrix.transpose());
  return similar_set(set, {
                              .name = "orthogonal-image",
                              .dimension = n,
                              .forward = multiply_by(matrix),
                              .backward = backward,
                              .support =
                                  [set, backward, turned = Vector(n)](ConstVectorRef y) mutable {
                                    backward(y, turned);
                                    return set.support(turned);
                                  },
                              .rounding = defect + static_cast<double>(n + 2) * ulp,
                              .max_abs = set.accuracy().max_abs / std::sqrt(n),
                          });
}

namespace detail {
Entry translated_set_entry() {
  return {.name = "translated-set",
          .kind = Kind::set,
          .formula = "C + c",
          .parameters = {{"offset", "c, a number or a vector", 0}},
          .make = [](const Arguments& given) -> Subject {
            return translated_set(Set(given.only_part()), given.coefficients("offset"));
          },
          .parts = "a set C",
          .compose = compose_translated_set};
}

Entry scaled_set_entry() {
  return {.name = "scaled-set",
          .kind = Kind::set,
          .formula = "aC",
          .parameters = {{"factor", "a ≠ 0", 1}},
          .make = [](const Arguments& given) -> Subject {
            return scaled_set(Set(given.only_part()), given.number("factor"));
          },
          .parts = "a set C",
          .compose = compose_scaled_set};
}

Entry orthogonal_image_entry() {
  return {.name = "orthogonal-image",
          .kind = Kind::set,
          .formula = "QC",
          .parameters = {{"matrix", "Q, square with QᵀQ = I"}},
          .make = [](const Arguments& given) -> Subject {
            return orthogonal_image(Set(given.only_part()), given.matrix("matrix"));
          },
          .parts = "a set C",
          .compose = compose_orthogonal_image};
}
}  // namespace detail

}  // namespace firmly
