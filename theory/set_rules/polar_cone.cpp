#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/set_rules.hpp>
#include <firmly/theory/set_rules/set_parts.hpp>
#include <firmly/theory/sets/settle.hpp>

namespace firmly {
using namespace detail;
namespace {

/// By Moreau's decomposition x = Px + P°x, so ‖Px‖ is the distance from the polar cone.
struct PolarOracles {
  Set cone;
  Vector scratch{};

  double slack(ConstVectorRef x) const { return cone.accuracy().radius(Oracle::project, 0, safe_norm(x), 0); }

  const Vector& part_in_cone(ConstVectorRef x) {
    scratch.resize(x.size());
    cone.project(x, scratch);
    return scratch;
  }

  bool contains(ConstVectorRef x) {
    return (cone.has(Oracle::support) && cone.support(x) < infinity) ||
           (cone.has(Oracle::project) && safe_norm(part_in_cone(x)) <= slack(x));
  }

  void project(ConstVectorRef x, VectorRef out) {
    out = x - part_in_cone(x);
    const auto inside = [this](ConstVectorRef p) { return contains(p); };
    if (!settle(out, inside, [this](VectorRef p) { p -= part_in_cone(p); })) out.setZero();
  }

  double support(ConstVectorRef y) {
    return zero_if((cone.has(Oracle::contains) && cone.contains(y)) ||
                   (cone.has(Oracle::project) && distance_by_projection(cone, y, scratch) <= slack(y)));
  }
};

Ingredients compose_polar_cone(Source& /*source*/, Index n, const PartSource& parts) {
  return {{parts.draw(Kind::set, n, [](const Subject& part) {
    return part.claims().convex && part.claims().cone && part.has(Oracle::project);
  })}};
}

}  // namespace

Set polar_cone(const Set& cone) {
  require(cone.claims().convex && cone.claims().cone,
          "polar-cone needs a set that claims to be a convex cone; {} does not", cone.name());
  SetSpec spec{.name = "polar-cone",
               .dimension = cone.dimension(),
               .claims = {.cone = true},
               .accuracy = cone.accuracy()};
  // Px is off by r(‖x‖ + ‖Px‖) ≤ 2r‖x‖. Membership allows r more, and the subtraction rounds.
  spec.accuracy.relative = 3 * spec.accuracy.relative + 4 * ulp;
  PolarOracles polar{cone};
  const bool projects = cone.has(Oracle::project);
  if (projects) spec.project = [polar](ConstVectorRef x, VectorRef out) mutable { polar.project(x, out); };
  if (projects || cone.has(Oracle::support))
    spec.contains = [polar](ConstVectorRef x) mutable { return polar.contains(x); };
  if (projects || cone.has(Oracle::contains))
    spec.support = [polar](ConstVectorRef y) mutable { return polar.support(y); };
  return make_set(std::move(spec));
}

namespace detail {
Entry polar_cone_entry() {
  return {.name = "polar-cone",
          .kind = Kind::set,
          .formula = "{y : ⟨y, x⟩ ≤ 0 for all x in K}",
          .make = [](const Arguments& given) -> Subject { return polar_cone(Set(given.only_part())); },
          .parts = "a convex cone K",
          .compose = compose_polar_cone};
}
}  // namespace detail

}  // namespace firmly
