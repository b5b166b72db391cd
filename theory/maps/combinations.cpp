// The maps that are made of other maps.

#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/maps.hpp>
#include <firmly/theory/maps/map_claims.hpp>
#include <firmly/theory/operator_rules/error_flow.hpp>
#include <firmly/theory/operator_rules/parts.hpp>

#include <cmath>

namespace firmly {
using namespace detail;
namespace {

ErrorFlow through_map(std::string_view rule, const ErrorFlow& input, const Map& map) {
  require(map.has(Oracle::apply), "{}: {} needs the oracle apply", rule, map.name());
  return input.through(map, Oracle::apply, MapConstants::of(map).claims().lipschitz);
}

/// The plain maps are all affine, so half of the parts are made of operators, at any depth.
Recipe draw_map(Source& source, Index n, const PartSource& parts) {
  static constexpr std::array steps{"resolvent", "reflected-resolvent", "forward-step-map"};
  if (source.chance(0.5)) return parts.draw(Kind::map, n);
  const Entry& entry = find_entry(source.pick(steps));
  auto [operators, parameters] = entry.compose(source, n, parts);
  return {entry.name, std::move(operators), std::move(parameters)};
}

Ingredients draw_weighted_maps(Source& source, Index n, const PartSource& parts) {
  Vector weights(source.integer(2, 3));
  Ingredients drawn;
  for (double& weight : weights) {
    weight = source.positive();
    drawn.parts.push_back(draw_map(source, n, parts));
  }
  weights /= weights.sum();
  drawn.parameters = {{"weights", weights}};
  return drawn;
}

}  // namespace

Map relaxation(const Map& map, double weight) {
  const std::string name = "relaxation";
  require_positive(name, "weight", weight);
  const auto [averaged, lipschitz] = MapConstants::of(map);
  const ErrorFlow input(map.dimension());
  return make_map(
      {.name = name,
       .dimension = map.dimension(),
       .apply =
           [map, weight](ConstVectorRef x, VectorRef out) {
             map.apply(x, out);
             out = (1 - weight) * x + weight * out;
           },
       .claims = MapConstants{weight * averaged, std::abs(1 - weight) + weight * lipschitz}.claims(),
       .accuracy = input.times(1 - weight).plus(through_map(name, input, map).times(weight)).accuracy(name)});
}

Map composition(const Map& outer, const Map& inner) {
  const std::string name = "composition";
  const auto dimension = common_dimension(name, outer.dimension(), inner.dimension());
  const MapConstants first = MapConstants::of(outer);
  const MapConstants second = MapConstants::of(inner);
  MapConstants constants{.lipschitz = first.lipschitz * second.lipschitz};
  if (first.averaged < 1 && second.averaged < 1) {
    // The odds θ/(1 − θ) add. Written so, nothing cancels near θ = 1.
    const double odds = first.averaged / (1 - first.averaged) + second.averaged / (1 - second.averaged);
    constants.averaged = odds / (1 + odds);
  }
  return make_map(
      {.name = name,
       .dimension = dimension,
       .apply =
           [outer, inner, between = Vector()](ConstVectorRef x, VectorRef out) mutable {
             between.resize(x.size());
             inner.apply(x, between);
             outer.apply(between, out);
           },
       .claims = constants.claims(),
       .accuracy = through_map(name, through_map(name, ErrorFlow(dimension), inner), outer).accuracy(name)});
}

Map convex_combination(const std::vector<Map>& maps, const Vector& weights) {
  const std::string name = "convex-combination";
  require(weights.size() == std::ssize(maps), "{}: {} maps need as many weights; got {}", name, maps.size(),
          weights.size());
  require_positive(name, "weights", weights);
  require(std::abs(weights.sum() - 1) <= 4 * ulp * static_cast<double>(weights.size()),
          "{}: the weights must add up to 1; got {}", name, weights.sum());
  std::optional<Index> dimension;
  for (const Map& map : maps) dimension = common_dimension(name, dimension, map.dimension());
  const ErrorFlow input(dimension);
  ErrorFlow sum = input.times(0);
  MapConstants mean{0, 0};
  double total = 0;  // Added in the same order, so that a mean of ones is exactly 1.
  for (Index i = 0; const Map& map : maps) {
    const double weight = weights[i++];
    const MapConstants own = MapConstants::of(map);
    mean = {mean.averaged + weight * own.averaged, mean.lipschitz + weight * own.lipschitz};
    total += weight;
    sum = sum.plus(through_map(name, input, map).times(weight));
  }
  return make_map({.name = name,
                   .dimension = dimension,
                   .apply =
                       [maps, weights, term = Vector()](ConstVectorRef x, VectorRef out) mutable {
                         term.resize(x.size());
                         out.setZero();
                         for (Index i = 0; const Map& map : maps) {
                           map.apply(x, term);
                           out += weights[i++] * term;
                         }
                       },
                   .claims = MapConstants{mean.averaged / total, mean.lipschitz / total}.claims(),
                   .accuracy = sum.accuracy(name)});
}

namespace detail {
Entry relaxation_entry() {
  return {.name = "relaxation",
          .kind = Kind::map,
          .formula = "(1 − a)I + aT",
          .parameters = {{"weight", "a > 0", 0.5}},
          .make = [](const Arguments& given) -> Subject {
            return relaxation(Map(given.only_part()), given.number("weight"));
          },
          .parts = "a map T",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                static constexpr std::array round{0.5, 1.0, 2.0};
                return draw_decidable("relaxation", [&] {
                  return Ingredients{
                      {draw_map(source, n, parts)},
                      {{"weight", source.chance(0.3) ? source.pick(round) : source.uniform(0.05, 2)}}};
                });
              }};
}

Entry composition_entry() {
  return {.name = "composition",
          .kind = Kind::map,
          .formula = "x ↦ T₁(T₂x)",
          .make = [](const Arguments& given) -> Subject {
            const auto maps = given.parts(2, 2);
            return composition(Map(maps[0]), Map(maps[1]));
          },
          .parts = "two maps T₁ and T₂",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return draw_decidable("composition", [&] {
                  return Ingredients{{draw_map(source, n, parts), draw_map(source, n, parts)}};
                });
              }};
}

Entry convex_combination_entry() {
  return {.name = "convex-combination",
          .kind = Kind::map,
          .formula = "Σ wᵢTᵢ",
          .parameters = {{"weights", "w > 0, one for each map, which add up to 1"}},
          .make = [](const Arguments& given) -> Subject {
            const auto maps = given.parts(1, 1000);
            return convex_combination(std::vector<Map>(maps.begin(), maps.end()), given.vector("weights"));
          },
          .parts = "one or more maps",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return draw_decidable("convex-combination",
                                      [&] { return draw_weighted_maps(source, n, parts); });
              }};
}
}  // namespace detail

}  // namespace firmly
