// Values against gradients and claimed constants: μ is `strongly_convex` and L is `smooth`.

#include <firmly/properties/laws/inequalities.hpp>
#include <firmly/properties/laws/needs.hpp>
#include <firmly/properties/laws/points.hpp>
#include <firmly/properties/laws/search.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace firmly::detail {
namespace {

double modulus(const Probe& f) { return f.view().strongly_monotone; }
double smoothness(const Probe& f) { return f.claims().smooth.value_or(0); }

/// (1 − w)f(p) + wf(q) − f((1 − w)p + wq) lies between μ and L times `spread`.
struct JensenGap {
  Real chord, middle, spread;
};

JensenGap jensen_gap(const Probe& f, const Point& p, const Point& q, double weight) {
  const Real rest = 1 - Real(weight);
  return {rest * f.value(p) + weight * f.value(q), f.value(mix(p, q, weight)),
          rest * weight * squared_norm(p - q) / 2};
}

Comparison jensen(const Probe& f, const Case& c) {
  if (!f.has(Oracle::value)) return {};
  const Point p = f.show("p", into_domain(f, c.x, c.step));
  const Point q = f.show("q", into_domain(f, c.y, c.step));
  const auto [chord, middle, spread] = jensen_gap(f, p, q, c.weight);
  Comparison two = middle <= chord - modulus(f) * spread;
  if (two.violated()) return two;
  const Point r = f.show("r", into_domain(f, c.z, c.step));
  return two & (f.value(mix(mix(p, q, c.weight), r, 0.5)) <= (chord + f.value(r)) / 2)
                   .saying("here with three points, and half the weight on r");
}

Comparison convexity(const Probe& subject, const Case& c) {
  return on_both_sides(subject, [&](const Probe& f) { return jensen(f, c); });
}

Comparison subgradient_inequality(const Probe& f, const Case& c) {
  const Point p = f.show("p", into_domain(f, c.x, c.step));
  const Point far = into_domain(f, c.y, c.step);
  return for_all(std::array{Oracle::gradient, Oracle::subgradient}, [&](Oracle oracle) {
    if (!f.has(oracle)) return Comparison();
    const Point u = f.show("u", f.image(oracle, p));
    const Real at_p = f.value(p, u.length());
    return for_all(std::array{far, mix(p, far, c.weight).exact(), mix(p, far, -c.weight).exact()},
                   [&](const Point& z) {
                     const Point move = f.tolerated(f.show("z", z)) - p;
                     return inequality::subgradient(f.value(z), at_p, u, move, modulus(f));
                   });
  });
}

/// By how much the difference of values along a move exceeds what the gradients on the way explain. The mean
/// slope lies among the slopes, so their spread at uneven samples is the radius.
struct SlopeGap {
  Real difference, predicted;
};

SlopeGap slope_gap(const Probe& f, const Point& p, const Point& move, int samples) {
  const Point end = (p + move).exact();
  const Point start_gradient = f.apply(p);
  const Real first = dot(start_gradient, end - p);
  Real predicted = first;
  for (int k = 0; k < samples; ++k) {
    const double share = 1 - std::fmod(k * std::numbers::phi, 1);
    const Real slope = dot(
        (k < 2 ? f.apply(mix(p, end, share).exact()) : f.ask(Oracle::gradient, mix(p, end, share))), end - p);
    predicted.radius =
        std::max(predicted.radius, first.radius + slope.radius + 2 * std::abs(slope.value - first.value));
  }
  return {f.value(end, start_gradient.length()) - f.value(p, start_gradient.length()), predicted};
}

Comparison gradient_consistency(const Probe& f, const Case& c) {
  const Point p = f.show("p", into_domain(f, c.x, c.step));
  const Point move = c.weight * (into_domain(f, c.y, c.step) - p);
  const SlopeGap whole = slope_gap(f, p, f.show("d", move), 2);
  Comparison result = equal(whole.difference, whole.predicted);
  if (!result.violated()) return result;
  // A wrong gradient errs in proportion to the move. A bump or a jump between the samples does not, and an
  // oscillation does not hide from many samples.
  const SlopeGap part = slope_gap(f, p, 0.3 * move, 24);
  const double ratio = (part.difference - part.predicted).value / (whole.difference - whole.predicted).value;
  return equal(part.difference, part.predicted).violated() && std::abs(ratio - 0.3) < 0.1 ? result
                                                                                          : Comparison();
}

Comparison second_order_convexity(const Probe& f, const Case& c) {
  const Point p = f.show("p", into_domain(f, c.x, c.step));
  const Point q = (p + c.weight * (c.y - c.x)).exact();
  const Point move = f.show("d", q - p);
  const Real curvature = dot(f.apply(q) - f.apply(p), move);
  return (curvature >= modulus(f) * squared_norm(move)) &
         (f.claims().smooth ? curvature <= smoothness(f) * squared_norm(move) : Comparison());
}

Comparison descent_lemma(const Probe& f, const Case& c) {
  const bool may_overflow =
      (1 + std::abs(smoothness(f))) * c.y.length() > std::cbrt(std::numeric_limits<double>::max());
  if (!may_overflow && !f.accepts(c.y))
    return Comparison::failure("f(y) is +∞, and a smooth function is finite everywhere");
  if (!f.view().forward && !f.view().resolvent) {
    const auto [chord, middle, spread] = jensen_gap(f, c.x, c.y, c.weight);
    return (chord <= middle + smoothness(f) * spread)
        .saying("with values alone: (1 − w)f(x) + wf(y) ≤ f((1 − w)x + wy) + (L/2)w(1 − w)‖x − y‖²");
  }
  const auto [p, u] = graph_near(f, c.x, c.step);
  const Point move = c.y - f.show("p", p);
  return f.value(c.y, u.length()) <=
         f.value(p, u.length()) + dot(f.show("u", u), move) + smoothness(f) / 2 * squared_norm(move);
}

Comparison baillon_haddad(const Probe& f, const Case& c) {
  const auto [apart, change] = graph_chord(f, c);
  return squared_norm(change) <= smoothness(f) * dot(change, apart);
}

Comparison smooth_interpolation(const Probe& f, const Case& c) {
  const auto [p, u] = graph_near(f, c.x, c.step);
  const auto [q, r] = graph_near(f, c.y, c.step);
  f.show("p", p), f.show("u", u), f.show("q", q), f.show("r", r);
  return inequality::smooth_interpolation(f.value(q, r.length()), f.value(p, u.length()), u, q - p, r - u, 0,
                                          smoothness(f));
}

}  // namespace

std::vector<Law> function_laws() {
  const std::vector functions{Kind::function};
  const Requirement value = need::value();
  const Requirement gradient = need::forward();
  const Requirement convex = need::monotone();
  const Requirement smooth = need::claim("smooth");
  return {
      {.name = "gradient-consistency",
       .statement = "f(p + d) − f(p) = ⟨∇f, d⟩  for ∇f somewhere between p and p + d",
       .kinds = functions,
       .needs = {value, gradient},
       .inputs = "x y step weight",
       .check = gradient_consistency},
      {.name = "subgradient-inequality",
       .statement = "f(z) ≥ f(p) + ⟨u, z − p⟩ + (μ/2)‖z − p‖²  for u ∈ ∂f(p)",
       .kinds = functions,
       .needs = {value, need::either(need::oracle(Oracle::subgradient), gradient), convex},
       .inputs = "x y step weight",
       .check = subgradient_inequality},
      {.name = "convexity",
       .statement = "f((1 − w)p + wq) ≤ (1 − w)f(p) + wf(q) − (μ/2)w(1 − w)‖p − q‖²",
       .kinds = functions,
       .needs = {need::or_dual(value, Oracle::conjugate_value),
                 need::either(convex, need::claim("strongly_convex"))},
       .inputs = "x y z step weight",
       .check = convexity},
      {.name = "descent-lemma",
       .statement = "f(y) ≤ f(p) + ⟨u, y − p⟩ + (L/2)‖y − p‖²  for u = ∇f(p)",
       .kinds = functions,
       .needs = {value, smooth},
       .inputs = "x y step weight",
       .check = descent_lemma},
      {.name = "baillon-haddad",
       .statement = "‖u − r‖² ≤ L⟨u − r, p − q⟩  for u = ∇f(p) and r = ∇f(q)",
       .kinds = functions,
       .needs = {need::graph(), smooth, convex},
       .inputs = "x y step",
       .check = baillon_haddad,
       .aim = [](const Probe& f, Case& c) { aim_chord(f, c, {.mixed = smoothness(f), .image = -1}); },
       .effort = 0.5},
      {.name = "smooth-interpolation",
       .statement = "f(q) ≥ f(p) + ⟨u, q − p⟩ + ‖u − r‖²/2L  for u = ∇f(p) and r = ∇f(q)",
       .kinds = functions,
       .needs = {value, need::graph(), smooth, convex},
       .inputs = "x y step",
       .check = smooth_interpolation,
       .effort = 0.5},
      {.name = "second-order-convexity",
       .statement = "μ‖d‖² ≤ ⟨∇f(p + d) − ∇f(p), d⟩ ≤ L‖d‖²  for a short d, so μI ⪯ ∇²f ⪯ LI",
       .kinds = functions,
       .needs = {gradient, convex},
       .inputs = "x y step weight",
       .check = second_order_convexity,
       .effort = 0.5},
  };
}

}  // namespace firmly::detail
