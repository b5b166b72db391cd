// Two convex sets that lie apart. Alternating projections approach their nearest pair.

#include <firmly/properties/laws/points.hpp>
#include <firmly/properties/relations/relations.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>

namespace firmly::detail {
namespace {

constexpr int alternations = 16;

/// p ∈ C and q ∈ D, and q − p with a radius that holds a normal of C at p, and the opposite of one of D at q.
struct NearestPair {
  Point p, q, normal;
};

NearestPair nearest_pair(const Probe& first, const Probe& second, Point from) {
  for (int k = 0; k < alternations; ++k) from = second.project(first.project(from).exact()).exact();
  const Point p = first.project(from);
  const Point q = second.project(p.exact());
  return {p, q, (q - p).widened((q - from).length() + q.radius())};
}

bool lies_apart(const NearestPair& pair) { return pair.normal.length() > 100 * pair.normal.radius(); }

Comparison separation_of_two(std::span<const Probe> sets, const Case& c) {
  const NearestPair pair = nearest_pair(sets[0], sets[1], c.x);
  if (!lies_apart(pair)) return {};
  const auto stays_behind = [&](const Probe& set, const Point& end, const Point& outward) {
    // A point on the far side that `contains` accepts is as much a member as any.
    Case toward = c;
    toward.x = (end + outward).exact();
    return for_all(members(set, toward, end), [&](const Point& z) {
      return (dot(outward, set.show("z", z) - end) <= 0).beside(norm(outward) * norm(z - end));
    });
  };
  const Comparison first = stays_behind(sets[0], sets[0].show("p", pair.p), pair.normal);
  sets[1].show("q", pair.q);
  return first.violated() ? first
                          : first & stays_behind(sets[1], pair.q, -1 * pair.normal).saying("here z is in D");
}

std::vector<Subject> build_sets_apart(const Instance& instance) {
  require(instance.size() == 2, "separation takes two sets; got {}", instance.size());
  std::vector<Subject> sets{build(instance[0]), build(instance[1])};
  for (const Subject& set : sets) require_convex_with(set, {Oracle::project});
  const auto dimension = common_dimension("separation", sets[0].dimension(), sets[1].dimension());
  Scrutiny scrutiny;
  try {
    if (!lies_apart(nearest_pair({sets[0], scrutiny}, {sets[1], scrutiny},
                                 Point(Vector::Zero(dimension.value_or(2))))))
      throw UnsuitedInstance("the sets must lie apart");
  } catch (const OracleFailure& failure) {
    throw UnsuitedInstance(failure.what());  // The set's own `finite-output` reports that.
  }
  return sets;
}

}  // namespace

Property separation_property() {
  return {.subject = "calculus",
          .law = "separation",
          .statement =
              "⟨q − p, z − p⟩ ≤ 0 for z in C and ⟨q − p, z − q⟩ ≥ 0 for z in D, where p ∈ C and q ∈ D are "
              "the nearest pair",
          .inputs = "x y weight",
          .check = separation_of_two,
          .draw =
              [](Source& source, Index n) {
                const auto set = [&] {
                  return draw_rule_part(PartSource(source, 1), Kind::set, n, {Oracle::project},
                                        claims_convexity);
                };
                return Instance{set(), set()};
              },
          .build = build_sets_apart,
          .effort = 0.5};
}

}  // namespace firmly::detail
