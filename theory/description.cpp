#include <firmly/theory/description.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {

std::string_view to_string(Kind kind) {
  static constexpr std::array<std::string_view, 5> names{"function", "set", "operator", "map", "linear"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view to_string(Oracle oracle) {
  static constexpr std::array<std::string_view, 13> names{
      "value",    "prox",    "gradient", "subgradient", "conjugate_value",   "conjugate_prox", "project",
      "contains", "support", "apply",    "resolvent",   "inverse_resolvent", "adjoint"};
  return names.at(static_cast<std::size_t>(oracle));
}

std::span<const Oracle> oracles_of(Kind kind) {
  using enum Oracle;
  static constexpr std::array of_function{value,           prox,          gradient, subgradient,
                                          conjugate_value, conjugate_prox};
  static constexpr std::array of_set{project, contains, support};
  static constexpr std::array of_operator{apply, resolvent, inverse_resolvent};
  static constexpr std::array of_map{apply};
  static constexpr std::array of_linear{apply, adjoint};
  static constexpr std::array<std::span<const Oracle>, 5> by_kind{of_function, of_set, of_operator, of_map,
                                                                  of_linear};
  return by_kind.at(static_cast<std::size_t>(kind));
}

namespace detail {

std::span<const ClaimField> claims_of(Kind kind) {
  static constexpr ClaimField convex{.name = "convex", .flag = &Claims::convex};
  static constexpr ClaimField lipschitz{.name = "lipschitz", .constant = &Claims::lipschitz};
  static constexpr std::array of_function{
      convex, ClaimField{.name = "smooth", .constant = &Claims::smooth},
      ClaimField{.name = "strongly_convex", .constant = &Claims::strongly_convex}};
  static constexpr std::array of_set{convex, ClaimField{.name = "cone", .flag = &Claims::cone}};
  static constexpr std::array of_operator{
      ClaimField{.name = "monotone", .flag = &Claims::monotone},
      ClaimField{.name = "strongly_monotone", .constant = &Claims::strongly_monotone},
      ClaimField{.name = "cocoercive", .constant = &Claims::cocoercive}, lipschitz};
  static constexpr std::array of_map{ClaimField{.name = "averaged", .constant = &Claims::averaged},
                                     lipschitz};
  static constexpr std::array of_linear{ClaimField{.name = "norm", .constant = &Claims::norm}};
  static constexpr std::array<std::span<const ClaimField>, 5> by_kind{of_function, of_set, of_operator,
                                                                      of_map, of_linear};
  return by_kind.at(static_cast<std::size_t>(kind));
}

void validate(const Description& description) {
  const std::string& name = description.name;
  require(description.dimension.value_or(1) >= 1 && description.output_dimension.value_or(1) >= 1,
          "{}: a dimension must be at least 1", name);
  require(!description.output_dimension || description.dimension,
          "{}: output_dimension needs a dimension as well", name);

  const Accuracy& accuracy = description.accuracy;
  require(accuracy.relative >= 0 && std::isfinite(accuracy.relative),
          "{}: accuracy must be finite and not negative; got {}", name, accuracy.relative);
  require(accuracy.max_abs > 0 && std::isfinite(accuracy.max_abs),
          "{}: max_abs must be finite and positive; got {}", name, accuracy.max_abs);
  require(accuracy.min_step > 0 && accuracy.min_step <= accuracy.max_step && std::isfinite(accuracy.max_step),
          "{}: steps must be [least, greatest] with 0 < least ≤ greatest < ∞; got [{}, {}]", name,
          accuracy.min_step, accuracy.max_step);

  // A constant that belongs to another kind would never be checked, and yet look as if it had been.
  const auto own = claims_of(description.kind);
  for (const Kind other : all_kinds) {
    for (const ClaimField& field : claims_of(other)) {
      if (field.constant == nullptr || !(description.claims.*field.constant)) continue;
      require(std::ranges::find(own, field.name, &ClaimField::name) != own.end(),
              "{}: {} is not a claim of the kind {}", name, field.name, to_string(description.kind));
    }
  }
}

}  // namespace detail
}  // namespace firmly
