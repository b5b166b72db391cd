#pragma once

// Ways to get from the inputs of a case to the points that a law speaks of.

#include <firmly/properties/laws/case.hpp>
#include <firmly/properties/laws/probe.hpp>

namespace firmly::detail {

/// The largest entry at which an absolute membership tolerance still outweighs rounding.
inline constexpr double moderate_scale = 100;

inline bool is_moderate(const Point& x) { return x.value().lpNorm<Eigen::Infinity>() <= moderate_scale; }

/// Exact points to hold against p = J(tA)x: other outputs of the resolvent, which lie in the domain, and
/// points near p in the directions in which it is likely to be off.
std::vector<Point> rivals(const Probe& a, const Case& c, const Point& p);

/// Points of a set, each with the radius within which that is certain: projections, and rivals that it
/// contains.
std::vector<Point> members(const Probe& a, const Case& c, const Point& p);

/// x if a function is finite there, else a point near x at which it probably is.
Point into_domain(const Probe& f, const Point& x, double step);

/// A point of the graph near x: by the forward oracle, or else by the resolvent, or else by a subgradient.
GraphPoint graph_near(const Probe& a, const Point& x, double step);

/// The differences between the graph points near x and y, shown as (p, u) and (q, r).
GraphPoint graph_chord(const Probe& a, const Case& c);

/// Σ ⟨F(xᵢ), xᵢ₊₁ − xᵢ⟩ ≤ 0 both ways round a polygon in the ellipse centre + cos·first + sin·second.
Comparison cyclically_monotone(const std::function<Point(const Point&)>& field, const Point& centre,
                               const Point& first, const Point& second);

/// Whether a convex domain rejects a point near p on the way to `inside`, which it accepts with room to
/// spare. Neither rounding nor the radius of p can explain that.
bool misses_by_far(const Probe& a, const Point& p, const Point& inside);

/// A check on a subject and, unless that is violated, on its conjugate or inverse.
Comparison on_both_sides(const Probe& a, const std::function<Comparison(const Probe&)>& check);

/// The verdict on a subject that rejects a point which it computed itself. Membership tests have absolute
/// tolerances, so far from the origin only a miss by far decides.
Comparison accepts_own_point(const Probe& a, const Point& x, const Point& p, std::string_view rejection);

}  // namespace firmly::detail
