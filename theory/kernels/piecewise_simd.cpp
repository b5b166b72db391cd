// The formulas that are piecewise linear. Each does the operations of its scalar form, in the same order.

#include <firmly/theory/kernels/targets.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "firmly/theory/kernels/piecewise_simd.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <firmly/theory/kernels/formula_loop.hpp>

HWY_BEFORE_NAMESPACE();
namespace firmly::detail::kernels::HWY_NAMESPACE {
namespace {

HWY_INLINE Lanes clamped(Lanes x, Lanes low, Lanes high) { return at_most(at_least(x, low), high); }
HWY_INLINE Lanes within(Lanes x, Lanes size) { return clamped(x, hn::Neg(size), size); }

HWY_INLINE Lanes box_projection(Lanes x, const LaneTerms& p) { return clamped(x, p.a, p.b); }

HWY_INLINE Lanes l1_prox(Lanes x, const LaneTerms& p) { return x - within(x, p.t * p.a); }
HWY_INLINE Lanes l1_conjugate_prox(Lanes x, const LaneTerms& p) { return within(x, p.a); }

HWY_INLINE Lanes elastic_net_prox(Lanes x, const LaneTerms& p) {
  return l1_prox(x, p) * (all(1) / (all(1) + p.t * p.constant));
}
HWY_INLINE Lanes elastic_net_conjugate_prox(Lanes x, const LaneTerms& p) {
  const Lanes inside = within(x, p.a);
  return inside + p.constant / (p.constant + p.t) * (x - inside);
}

HWY_INLINE Lanes pinball_prox(Lanes x, const LaneTerms& p) {
  return x - clamped(x, p.t * (p.a - all(1)), p.t * p.a);
}
HWY_INLINE Lanes pinball_conjugate_prox(Lanes x, const LaneTerms& p) { return clamped(x, p.a - all(1), p.a); }

HWY_INLINE Lanes hinge_prox(Lanes x, const LaneTerms& p) {
  const Lanes margin = p.a * x;
  return p.a * at_most(margin + p.t, at_least(margin, all(1)));
}
HWY_INLINE Lanes hinge_conjugate_prox(Lanes x, const LaneTerms& p) {
  return p.a * clamped(p.a * x - p.t, all(-1), all(0));
}

HWY_INLINE Lanes squared_hinge_prox(Lanes x, const LaneTerms& p) {
  const Lanes margin = p.a * x;
  const Lanes twice = p.t + p.t;
  return p.a * hn::IfThenElse(margin >= all(1), margin, (margin + twice) * (all(1) / (all(1) + twice)));
}
HWY_INLINE Lanes squared_hinge_conjugate_prox(Lanes x, const LaneTerms& p) {
  return p.a * at_most((p.a * x - p.t) * (all(1) / (all(1) + p.t * all(0.5))), all(0));
}
HWY_INLINE Lanes squared_hinge_slope(Lanes x, const LaneTerms& p) {
  return p.a * (all(2) * at_most(p.a * x - all(1), all(0)));
}

HWY_INLINE Lanes huber_prox(Lanes x, const LaneTerms& p) {
  return hn::IfThenElse(hn::Abs(x) <= p.a + p.t, p.a / (p.a + p.t) * x, x - hn::CopySign(p.t, x));
}
HWY_INLINE Lanes huber_conjugate_prox(Lanes x, const LaneTerms& p) {
  return within(all(1) / (all(1) + p.t * p.a) * x, all(1));
}
HWY_INLINE Lanes huber_slope(Lanes x, const LaneTerms& p) { return within(all(1) / p.a * x, all(1)); }

HWY_INLINE Lanes square_prox(Lanes x, const LaneTerms& p) { return all(1) / (all(1) + p.t * p.a) * x; }
HWY_INLINE Lanes square_conjugate_prox(Lanes x, const LaneTerms& p) { return p.a / (p.a + p.t) * x; }
HWY_INLINE Lanes square_slope(Lanes x, const LaneTerms& p) { return p.a * x; }

HWY_INLINE Lanes linear_prox(Lanes x, const LaneTerms& p) { return x - p.t * p.a; }

HWY_INLINE Lanes hard_threshold(Lanes x, Lanes level) { return hn::IfThenZeroElse(hn::Abs(x) <= level, x); }

HWY_INLINE Lanes l0_prox(Lanes x, const LaneTerms& p) {
  return hard_threshold(x, hn::Sqrt(all(2) * p.t * p.a));
}

HWY_INLINE Lanes mcp_prox(Lanes x, const LaneTerms& p) {
  if (hn::GetLane(p.t) >= hn::GetLane(p.constant)) return hard_threshold(x, p.a * hn::Sqrt(p.t * p.constant));
  const Lanes size = hn::Abs(x);
  const Lanes stretched = at_least(size - p.t * p.a, all(0)) * (p.constant / (p.constant - p.t));
  return hn::CopySign(at_most(size, stretched), x);
}

/// 2t·h(point) + (point − size)², for a point that is not negative.
HWY_INLINE Lanes scad_objective(Lanes point, Lanes size, const LaneTerms& p) {
  const Lanes reached = at_most(point, p.constant * p.a);
  const Lanes bent = at_least(reached - p.a, all(0));
  const Lanes value = p.a * reached - bent * bent * (all(0.5) / (p.constant - all(1)));
  return all(2) * p.t * value + (point - size) * (point - size);
}

HWY_INLINE Lanes scad_prox(Lanes x, const LaneTerms& p) {
  const Lanes size = hn::Abs(x);
  const Lanes shrunk = at_least(size - p.t * p.a, all(0));
  const Lanes bend = p.constant - all(1);
  if (hn::GetLane(p.t) < hn::GetLane(bend)) {
    const Lanes stretched = at_most(size, p.a + (shrunk - p.a) * (bend / (bend - p.t)));
    return hn::CopySign(hn::IfThenElse(shrunk <= p.a, shrunk, stretched), x);
  }
  const Lanes below = at_most(shrunk, p.a);
  const Lanes above = at_least(size, p.constant * p.a);
  const auto stays_below = scad_objective(below, size, p) <= scad_objective(above, size, p);
  return hn::CopySign(hn::IfThenElse(stays_below, below, above), x);
}

#define FIRMLY_PIECEWISE_LOOP(name) \
  FormulaLoop name##_loop() { return loop_of<name, false>; }
FIRMLY_PIECEWISE_FORMULAS(FIRMLY_PIECEWISE_LOOP)

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace
}  // namespace firmly::detail::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace firmly::detail::kernels {

FIRMLY_PIECEWISE_FORMULAS(FIRMLY_EXPORT_FORMULA)

HWY_EXPORT(target_name);
std::string_view simd_target() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace firmly::detail::kernels
#endif
