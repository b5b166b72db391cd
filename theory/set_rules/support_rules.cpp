#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/set_rules.hpp>
#include <firmly/theory/set_rules/set_parts.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
// The sets that are known by their support functions alone. An error in a direction changes σ by that error
// times the length of a member, which may cancel from the result. So the accuracy grows with the extent of
// each part.
namespace {

void require_support_function(std::string_view entry, const Set& set) {
  require(set.has(Oracle::support), "{} needs sets with support functions; {} has none", entry, set.name());
}

/// An estimate of how long the members are that attain σ: from the size of the parameters, the distance from
/// the origin, and the finite values of σ along some of the axes.
double set_extent(const Set& set, Index n) {
  constexpr Index most_axes = 16;
  Vector axis = Vector::Zero(n);
  Vector scratch;
  const double distance = set.has(Oracle::project) ? distance_by_projection(set, axis, scratch) : 0;
  double reach = 0;
  for (Index i = 0; i < n; i += 1 + n / most_axes) {
    for (const double side : {1.0, -1.0}) {
      axis[i] = side;
      const double value = std::abs(set.support(axis));
      // What is as large as the inverse of the accuracy stands for an unbounded direction.
      if (value * set.accuracy().relative < 1) reach = std::max(reach, value);
    }
    axis[i] = 0;
  }
  return std::max({set.accuracy().floor, distance, reach});
}

Recipe draw_supported_set(const PartSource& parts, Index n) {
  return parts.draw(Kind::set, n, [](const Subject& part) { return part.has(Oracle::support); });
}

Ingredients compose_minkowski_sum(Source& /*source*/, Index n, const PartSource& parts) {
  return {{draw_supported_set(parts, n), draw_supported_set(parts, n)}};
}

Ingredients compose_linear_image(Source& source, Index n, const PartSource& parts) {
  const Index columns = source.integer(1, 6);
  return {{draw_supported_set(parts, columns)}, {{"matrix", source.real_matrix(n, columns)}}};
}

}  // namespace

Set minkowski_sum(const std::vector<Set>& sets) {
  require(!sets.empty(), "minkowski-sum needs at least one set");
  std::optional<Index> dimension;
  for (const Set& set : sets) {
    require_support_function("minkowski-sum", set);
    dimension = common_dimension("minkowski-sum", dimension, set.dimension());
  }
  Accuracy accuracy = shared_set_accuracy(sets);
  accuracy.relative = 0;
  for (const Set& set : sets)
    accuracy.relative +=
        (set.accuracy().relative + ulp) * (1 + set_extent(set, dimension.value_or(nominal_set_length)));
  return make_set({
      .name = "minkowski-sum",
      .dimension = dimension,
      .support =
          [sets](ConstVectorRef y) {
            double sum = 0;
            for (const Set& set : sets) sum += set.support(y);
            return sum;
          },
      .claims = shared_set_claims(sets),
      .accuracy = accuracy,
  });
}

Set linear_image(const Set& set, const Matrix& matrix) {
  require_support_function("linear-image", set);
  require_finite("linear-image", "matrix", matrix);
  common_dimension("linear-image", set.dimension(), matrix.cols());
  const double stretch = std::max(safe_norm(matrix), 1.0);
  Accuracy accuracy = set.accuracy();
  accuracy.relative = (accuracy.relative + static_cast<double>(matrix.rows()) * ulp) * stretch *
                      (1 + set_extent(set, matrix.cols()));
  accuracy.max_abs /= stretch * std::sqrt(matrix.rows());
  return make_set({
      .name = "linear-image",
      .dimension = matrix.rows(),
      .support =
          [set, matrix, pulled = Vector(matrix.cols())](ConstVectorRef y) mutable {
            for (Index j = 0; j < pulled.size(); ++j) pulled[j] = matrix.col(j).dot(y);
            return set.support(pulled);
          },
      .claims = {.convex = set.claims().convex, .cone = set.claims().cone},
      .accuracy = accuracy,
  });
}

namespace detail {
Entry minkowski_sum_entry() {
  return {.name = "minkowski-sum",
          .kind = Kind::set,
          .formula = "C₁ + … + Cₖ, by its support function σ₁ + … + σₖ",
          .make = [](const Arguments& given) -> Subject {
            return minkowski_sum(set_parts(given, 1, std::numeric_limits<std::size_t>::max()));
          },
          .parts = "one set or more, with support functions",
          .compose = compose_minkowski_sum};
}

Entry linear_image_entry() {
  return {.name = "linear-image",
          .kind = Kind::set,
          .formula = "AC, by its support function σ(Aᵀy)",
          .parameters = {{"matrix", "A, a list of rows"}},
          .make = [](const Arguments& given) -> Subject {
            return linear_image(Set(given.only_part()), given.matrix("matrix"));
          },
          .parts = "a set C with a support function",
          .compose = compose_linear_image};
}
}  // namespace detail

}  // namespace firmly
