// Throughout, P is the projection, p = Px, and x − p is a normal at p.

#include <firmly/properties/laws/needs.hpp>
#include <firmly/properties/laws/points.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Whether a point that should be in the set is: by its projection if there is one, else by `contains` near
/// it.
Comparison is_member(const Probe& set, const Point& z) {
  if (set.has(Oracle::project)) return equal(set.project(z.exact()), z);
  if (!z.is_finite()) return {};
  if (set.accepts(z)) return Comparison::success();
  const auto accepted = [&](const Vector& offset) {
    return set.accepts(Point(z.value() + offset)) || set.accepts(Point(z.value() - offset));
  };
  std::vector<Vector> offsets = probing_steps(z.size(), 2 * z.radius());
  offsets.emplace_back(2 * z.radius() * z.value().normalized());
  return set.careful() && std::ranges::any_of(offsets, accepted)
             ? Comparison()
             : Comparison::failure("contains(z) is false");
}

/// A point of the set near x, if one can be found.
Point member_near(const Probe& set, const Point& x) {
  if (set.has(Oracle::contains) && set.accepts(x)) return set.tolerated(x);
  return set.project(x);
}

Comparison projection_membership(const Probe& set, const Case& c) {
  return accepts_own_point(set, c.x, set.show("p", set.project(c.x)), "contains(p) is false");
}

Comparison projection_idempotent(const Probe& set, const Case& c) {
  return for_all(members(set, c, set.project(c.x)), [&](const Point& z) {
    return equal(set.show("Pz", set.project(set.show("z", z).exact())), z);
  });
}

Comparison obtuse_angle(const Probe& set, const Case& c) {
  const Point p = set.show("p", set.project(c.x));
  return for_all(members(set, c, p), [&](const Point& z) {
    return (dot(c.x - p, set.show("z", z) - p) <= 0).beside(norm(c.x - p) * norm(z - p));
  });
}

Comparison normal_cone_ray(const Probe& set, const Case& c) {
  const Point p = set.show("p", set.project(c.x));
  return for_all(std::array{c.weight, 1 / c.weight}, [&](double length) {
    return equal(set.show("q", set.project(p + set.show("a", length) * (c.x - p))), p).beside(norm(c.x));
  });
}

Comparison separation(const Probe& set, const Case& c) {
  const Point p = set.show("p", set.project(c.x));
  const Point normal = c.x - p;
  const Point between = mix(p, c.x, c.weight);
  // The hyperplane through `between` has the set on one side, so neither it nor x may be accepted.
  std::vector<Point> inside = members(set, c, p);
  if (set.has(Oracle::contains) && set.accepts(between)) inside.push_back(set.tolerated(between.exact()));
  const Point nearer = mix(p, c.x, c.weight / 2);
  return for_all(inside,
                 [&](const Point& z) { return dot(normal, set.show("z", z)) <= dot(normal, nearer); });
}

Comparison support_function(const Probe& set, const Case& c) {
  // The slope of σ is the length of a member. Probing misses it on a thin domain, and where terms cancel.
  const auto support = [&](const Point& d) { return set.support(d, set.accuracy().floor); };
  Comparison sublinear =
      (support(c.x + c.y) <= support(c.x) + support(c.y)).saying("σ(x + y) ≤ σ(x) + σ(y) fails") &
      equal(support(c.weight * c.x), c.weight * support(c.x)).saying("σ(wx) = wσ(x) fails");
  if (sublinear.violated()) return sublinear;
  const Point p = set.show("p", set.project(c.x));
  const Point normal = c.x - p;
  const auto above = [&](const Point& direction, const Point& z) {
    return set.support(set.show("d", direction)) >= dot(set.tolerated(direction), set.show("z", z));
  };
  Comparison bounds = above(c.y, member_near(set, c.x));
  if (!bounds.violated()) bounds = bounds & above(normal.exact(), p);
  if (bounds.violated() || !set.claims().convex) return sublinear & bounds;
  return sublinear & bounds &
         (set.support(normal, p.length()) <= dot(normal, p)).saying("σ(x − p) = ⟨x − p, p⟩ fails");
}

Comparison set_convexity(const Probe& set, const Case& c) {
  return is_member(set, set.show("z", mix(set.show("p", member_near(set, c.x)),
                                          set.show("q", member_near(set, c.y)), c.weight)));
}

Comparison cone_decomposition(const Probe& set, const Case& c) {
  const Point p = set.show("p", member_near(set, c.x));
  Comparison rays = for_all(std::array{c.weight, 1 / c.weight}, [&](double factor) {
    return is_member(set, set.show("z", factor * p)).saying("z is a multiple of p, and yet not in the set");
  });
  if (rays.violated() || !set.has(Oracle::project) || !set.claims().convex) return rays;
  const Point polar = c.x - p;
  return rays & equal(dot(p, polar), 0).beside(squared_norm(c.x)).saying("⟨Px, x − Px⟩ = 0 fails") &
         equal(set.project(polar), 0 * c.x).beside(norm(c.x)).saying("P(x − Px) = 0 fails") &
         equal(set.project(c.weight * c.x), c.weight * p).saying("P(wx) = wPx fails");
}

Comparison tangent_normal_polarity(const Probe& set, const Case& c) {
  const Point p = set.show("p", set.project(c.x));
  const Point tangent = set.show("q", set.project((p + c.weight * c.y).exact())) - p;
  return (dot(c.x - p, tangent) <= 0).beside(norm(c.x - p) * norm(tangent));
}

}  // namespace

std::vector<Law> set_laws() {
  const std::vector sets{Kind::set};
  const Requirement project = need::oracle(Oracle::project);
  const Requirement contains = need::oracle(Oracle::contains);
  const Requirement convex = need::monotone();
  return {
      {.name = "projection-membership",
       .statement = "p = Px is in C",
       .kinds = sets,
       .needs = {project, contains},
       .inputs = "x",
       .check = projection_membership,
       .effort = 3},
      {.name = "projection-idempotent",
       .statement = "Pz = z  for z in C",
       .kinds = sets,
       .needs = {project},
       .inputs = "x y weight",
       .check = projection_idempotent},
      {.name = "obtuse-angle",
       .statement = "⟨x − p, z − p⟩ ≤ 0  for p = Px and z in C",
       .kinds = sets,
       .needs = {project, convex},
       .inputs = "x y weight",
       .check = obtuse_angle,
       .effort = 1.5},
      {.name = "normal-cone-ray",
       .statement = "P(p + a(x − p)) = p  for p = Px and a ≥ 0",
       .kinds = sets,
       .needs = {project, convex},
       .inputs = "x weight",
       .check = normal_cone_ray},
      {.name = "separation",
       .statement = "⟨x − p, z⟩ ≤ ⟨x − p, m⟩  for p = Px, z in C and m between p and x",
       .kinds = sets,
       .needs = {project, convex},
       .inputs = "x y weight",
       .check = separation,
       .effort = 0.5},
      {.name = "support-function",
       .statement = "σ is sublinear, and σ(d) ≥ ⟨d, z⟩ for z in C, with equality at d = x − Px, z = Px",
       .kinds = sets,
       .needs = {need::oracle(Oracle::support)},
       .inputs = "x y weight",
       .check = support_function},
      {.name = "set-convexity",
       .statement = "z = (1 − w)p + wq is in C  for p and q in C",
       .kinds = sets,
       .needs = {need::either(project, contains), convex},
       .inputs = "x y weight",
       .check = set_convexity},
      {.name = "cone-decomposition",
       .statement = "x = Px + P°x with ⟨Px, P°x⟩ = 0, and P(ax) = aPx for a ≥ 0",
       .kinds = sets,
       .needs = {need::either(project, contains), need::claim("cone")},
       .inputs = "x weight",
       .check = cone_decomposition},
      {.name = "tangent-normal-polarity",
       .statement = "⟨x − p, q − p⟩ ≤ 0  for p = Px and q = P(p + wy)",
       .kinds = sets,
       .needs = {project, convex},
       .inputs = "x y weight",
       .check = tangent_normal_polarity},
  };
}

}  // namespace firmly::detail
