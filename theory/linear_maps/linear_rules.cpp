#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/operator_rules/error_flow.hpp>
#include <firmly/theory/operator_rules/parts.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// One accuracy for a map and its adjoint.
Accuracy accuracy_both_ways(std::string_view rule, const ErrorFlow& forward, const ErrorFlow& backward) {
  Accuracy accuracy = forward.accuracy(rule);
  const Accuracy other = backward.accuracy(rule);
  accuracy.relative = std::max(accuracy.relative, other.relative);
  accuracy.floor = std::max(accuracy.floor, other.floor);
  accuracy.max_abs = std::min(accuracy.max_abs, other.max_abs);
  return accuracy;
}

std::optional<Index> length_of_image(const Subject& map, std::optional<Index> length) {
  return length ? std::optional(map.output_size(Oracle::apply, *length)) : std::nullopt;
}

class StackedMaps final : public Backend {
 public:
  StackedMaps(std::vector<LinearMap> parts, Index length) : parts_(std::move(parts)), term_(length) {}

  void call(Oracle oracle, ConstVectorRef x, double /*step*/, VectorRef out) override {
    if (oracle == Oracle::adjoint) out.setZero();
    Index start = 0;
    for (const LinearMap& part : parts_) {
      const Index rows = part.output_size(Oracle::apply, term_.size());
      if (oracle == Oracle::adjoint) {
        part.adjoint(x.segment(start, rows), term_);
        out += term_;
      } else {
        part.apply(x, out.segment(start, rows));
      }
      start += rows;
    }
  }

 private:
  std::vector<LinearMap> parts_;
  Vector term_;
};

/// The oracle of `first`, and then that of `second`, if both have it.
VectorOracle one_after_another(Oracle oracle, const LinearMap& first, const LinearMap& second) {
  if (!first.has(oracle) || !second.has(oracle)) return {};
  return [oracle, first, second, between = Vector()](ConstVectorRef x, VectorRef out) mutable {
    between.resize(first.output_size(oracle, x.size()));
    first.call(oracle, x, 0, between);
    second.call(oracle, between, 0, out);
  };
}

}  // namespace

LinearMap stack(const std::vector<LinearMap>& parts, std::optional<Index> length) {
  require(!parts.empty(), "stack: there must be at least one part");
  for (const LinearMap& part : parts) length = common_dimension("stack", length, part.dimension());
  const Index n = length.value_or(0);
  require(n >= 1, "stack: no part has a dimension, so it needs a length of at least 1");
  Index rows = 0;
  for (const LinearMap& part : parts) rows += part.output_size(Oracle::apply, n);

  Description whole{.kind = Kind::linear,
                    .name = "stack",
                    .dimension = n,
                    .output_dimension = rows,
                    .oracles = {Oracle::apply, Oracle::adjoint}};
  ErrorFlow forward = ErrorFlow(n).times(0);
  ErrorFlow backward = ErrorFlow(rows).times(0);
  double bound = 0;
  for (const LinearMap& part : parts) {
    for (const Oracle oracle : oracles_of(Kind::linear)) {
      if (!part.has(oracle)) whole.oracles.erase(oracle);
    }
    const auto norm = part.claims().norm;
    bound = std::hypot(bound, norm.value_or(infinity)) * (1 + ulp);
    forward = forward.plus(ErrorFlow(n).through(part, Oracle::apply, norm));
    backward = backward.plus(ErrorFlow(rows).through(part, Oracle::adjoint, norm));
  }
  if (bound < infinity) whole.claims.norm = bound;
  whole.accuracy = accuracy_both_ways("stack", forward, backward);
  return LinearMap(Subject(whole, std::make_shared<StackedMaps>(parts, n)));
}

LinearMap linear_product(const LinearMap& outer, const LinearMap& inner) {
  const std::string name = "linear-product";
  const auto between = common_dimension(name, outer.dimension(), length_of_image(inner, inner.dimension()));
  const auto columns = inner.dimension() ? inner.dimension() : between;
  const auto rows = length_of_image(outer, between);
  const auto outer_norm = outer.claims().norm;
  const auto inner_norm = inner.claims().norm;
  Claims claims;
  if (outer_norm && inner_norm) claims.norm = *outer_norm * *inner_norm * (1 + ulp);
  return make_linear_map({.name = name,
                          .dimension = columns,
                          .output_dimension = rows,
                          .apply = one_after_another(Oracle::apply, inner, outer),
                          .adjoint = one_after_another(Oracle::adjoint, outer, inner),
                          .claims = claims,
                          .accuracy = accuracy_both_ways(name,
                                                         ErrorFlow(columns)
                                                             .through(inner, Oracle::apply, inner_norm)
                                                             .through(outer, Oracle::apply, outer_norm),
                                                         ErrorFlow(rows)
                                                             .through(outer, Oracle::adjoint, outer_norm)
                                                             .through(inner, Oracle::adjoint, inner_norm))});
}

namespace detail {
Entry stack_entry() {
  return {.name = "stack",
          .kind = Kind::linear,
          .formula = "x ↦ (A₁x, A₂x, …)",
          .parameters = {{"length", "of x, or 0 for the dimension of the parts", 0}},
          .make = [](const Arguments& given) -> Subject {
            const auto maps = given.parts(1, 1000);
            const Index length = given.count("length");
            return stack(std::vector<LinearMap>(maps.begin(), maps.end()),
                         length > 0 ? std::optional(length) : std::nullopt);
          },
          .parts = "one or more linear maps",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return draw_decidable("stack", [&] {
                  Ingredients drawn{{parts.draw(Kind::linear, n), parts.draw(Kind::linear, n)},
                                    {{"length", static_cast<double>(n)}}};
                  if (source.chance(0.3)) drawn.parts.push_back(parts.draw(Kind::linear, n));
                  return drawn;
                });
              }};
}

Entry linear_product_entry() {
  return {.name = "linear-product",
          .kind = Kind::linear,
          .formula = "x ↦ A(Bx)",
          .make = [](const Arguments& given) -> Subject {
            const auto maps = given.parts(2, 2);
            return linear_product(LinearMap(maps[0]), LinearMap(maps[1]));
          },
          .parts = "two linear maps A and B",
          .compose =
              [](Source& /*source*/, Index n, const PartSource& parts) {
                return draw_decidable("linear-product", [&] {
                  const Recipe inner = parts.draw(Kind::linear, n);
                  return Ingredients{
                      {parts.draw(Kind::linear, build(inner).output_size(Oracle::apply, n)), inner}};
                });
              }};
}
}  // namespace detail

}  // namespace firmly
