#include <firmly/properties/laws/points.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace firmly::detail {
namespace {

/// A polygon of k corners shows a rotation that exceeds tan(π/k) times the symmetric part.
constexpr int polygon_corners = 32;

std::vector<Point> nearby_points(const Case& c, const Point& p) {
  const Point normal = c.weight * (c.x - p);
  const Point radial = c.weight * p;
  return {c.x,
          c.y,
          (p + normal).exact(),
          (p - normal).exact(),
          (p + radial).exact(),
          (p - radial).exact(),
          (p + c.weight * (c.y - c.x)).exact()};
}

/// Whether a point within the radius of p is accepted.
bool is_nearly_accepted(const Probe& a, const Point& x, const Point& p) {
  std::vector<Vector> offsets = probing_steps(p.size(), p.radius());
  for (const Vector& direction : {p.value(), Vector(x.value() - p.value()), Vector(Vector::Ones(p.size()))}) {
    offsets.emplace_back(p.radius() * direction.normalized());
  }
  return std::ranges::any_of(offsets, [&](const Vector& offset) {
    return a.accepts(Point(p.value() + offset)) || a.accepts(Point(p.value() - offset));
  });
}

/// Means of resolvents, of which one is likely to lie well inside a domain that has an interior.
std::vector<Point> inner_guesses(const Probe& a, const Point& x) {
  const Accuracy& range = a.subject().accuracy();
  const auto mean_of_opposites = [&](const Vector& end) {
    return mix(a.resolvent(Point(end), range.min_step), a.resolvent(Point(-end), range.min_step), 0.5)
        .exact();
  };
  const Vector ones = Vector::Ones(x.size());
  return {mean_of_opposites(moderate_scale * ones), mean_of_opposites(x.value()),
          mean_of_opposites(range.max_abs * ones)};
}

}  // namespace

std::vector<Point> rivals(const Probe& a, const Case& c, const Point& p) {
  std::vector<Point> found = nearby_points(c, p);
  const Point q = a.resolvent(c.y, c.step);
  found.insert(found.end(), {q, mix(p, q, c.weight), a.resolvent(c.x, c.step * (1 - c.weight)),
                             a.resolvent(c.x, c.step / (1 - c.weight))});
  if (!a.view().monotone) {
    // A better local minimum often differs in one coordinate alone.
    Index k = 0;
    c.y.value().cwiseAbs().maxCoeff(&k);
    for (const double entry : {c.x.value()[k], c.y.value()[k], 0.0}) {
      Vector changed = p.value();
      changed[k] = entry;
      found.emplace_back(std::move(changed));
    }
  }
  std::erase_if(found, [&](const Point& z) { return !z.is_finite() || z.value() == p.value(); });
  for (Point& z : found) z = z.exact();
  if (found.empty()) found.push_back(p.exact());
  return found;
}

std::vector<Point> members(const Probe& a, const Case& c, const Point& p) {
  std::vector<Point> found;
  for (const Point& z : nearby_points(c, p)) {
    if (a.has(Oracle::contains) && a.accepts(z)) found.push_back(a.tolerated(z));
  }
  for (const Point& x : {c.y, (p + c.weight * (c.y - c.x)).exact(), ((1 - c.weight) * p).exact()})
    found.push_back(a.project(x));
  return found;
}

Point into_domain(const Probe& f, const Point& x, double step) {
  if (!f.has(Oracle::value) || f.accepts(x)) return x;
  if (f.view().resolvent) return f.resolvent(x, step).exact();
  // Most domains are an orthant, or hold a neighbourhood of the origin or its positive part.
  const Vector sizes = x.value().cwiseAbs();
  const Vector small = sizes / (1 + sizes.sum());
  for (const Vector& guess :
       {sizes, small, Vector(-sizes), Vector(sizes.array() + 1), Vector(sizes / sizes.sum())}) {
    if (Point point(guess); f.accepts(point)) return point;
  }
  return x;
}

GraphPoint graph_near(const Probe& a, const Point& x, double step) {
  if (!a.view().forward) {
    if (a.view().resolvent || !a.has(Oracle::subgradient)) return a.graph_by_resolvent(x, step);
    const Point point = into_domain(a, x, step);
    return {a.tolerated(point), a.image(Oracle::subgradient, point)};
  }
  // A smooth function is finite everywhere, so there is nothing to move.
  Point point = a.claims().smooth ? x : into_domain(a, x, step);
  Point image = a.apply(point);
  return {std::move(point), std::move(image)};
}

GraphPoint graph_chord(const Probe& a, const Case& c) {
  const auto [p, u] = graph_near(a, c.x, c.step);
  const auto [q, r] = graph_near(a, c.y, c.step);
  a.show("p", p), a.show("u", u), a.show("q", q), a.show("r", r);
  return {p - q, u - r};
}

Comparison cyclically_monotone(const std::function<Point(const Point&)>& field, const Point& centre,
                               const Point& first, const Point& second) {
  std::vector<Point> corners;
  for (int i = 0; i < polygon_corners; ++i) {
    const double angle = 2 * std::numbers::pi * i / polygon_corners;
    corners.emplace_back(centre.value() + std::cos(angle) * first.value() + std::sin(angle) * second.value());
  }
  // The sides add up to zero, so a constant may be taken from the field. That keeps the terms small.
  const Point constant = field(centre).exact();
  Real forward;
  Real backward;
  Real terms;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point here = field(corners[i]) - constant;
    const Point ahead = corners[(i + 1) % corners.size()] - corners[i];
    forward = forward + dot(here, ahead);
    backward = backward + dot(here, corners[(i + corners.size() - 1) % corners.size()] - corners[i]);
    terms = terms + norm(here) * norm(ahead);
  }
  return (forward <= 0).beside(terms) & (backward <= 0).beside(terms);
}

bool misses_by_far(const Probe& a, const Point& p, const Point& inside) {
  // A ball about `inside` gives one about `between` that is this share of it.
  constexpr double share = 1.0 / 256;
  const Point between = mix(p, inside, share);
  if (!between.is_finite() || !a.accepts(inside) || a.accepts(between)) return false;
  const double depth = 2 / share * std::sqrt(static_cast<double>(p.size())) * a.tolerated(between).radius();
  return std::ranges::all_of(probing_steps(p.size(), depth), [&](const Vector& offset) {
    return a.accepts(Point(inside.value() + offset)) && a.accepts(Point(inside.value() - offset));
  });
}

Comparison on_both_sides(const Probe& a, const std::function<Comparison(const Probe&)>& check) {
  Comparison own = check(a);
  if (own.violated() || !(a.view().inverse_resolvent || a.has(Oracle::conjugate_value))) return own;
  return own &
         check(a.conjugate()).saying("here the conjugate, or the inverse, stands in place of the subject");
}

Comparison accepts_own_point(const Probe& a, const Point& x, const Point& p, std::string_view rejection) {
  if (!p.is_finite()) return {};
  if (a.accepts(p)) return Comparison::success();
  if (!is_moderate(x) || !is_moderate(p)) {
    const auto misses = [&](const Point& inside) { return misses_by_far(a, p, inside); };
    return a.view().monotone && std::ranges::any_of(inner_guesses(a, x), misses)
               ? Comparison::failure(std::string(rejection))
               : Comparison();
  }
  if (!a.careful() || !is_nearly_accepted(a, x, p)) return Comparison::failure(std::string(rejection));
  return Comparison::failure(
      fmt::format("{}, by rounding alone: a point within {:.1e} is accepted. Callers will still see an "
                  "infinite objective, so "
                  "include the boundary and give the test a tolerance",
                  rejection, p.radius()));
}

}  // namespace firmly::detail
