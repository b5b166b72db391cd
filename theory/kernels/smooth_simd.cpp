// The formulas that solve a scalar equation: exponential, logarithmic and cubic ones.

#include <firmly/theory/kernels/targets.hpp>

#include <limits>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "firmly/theory/kernels/smooth_simd.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <firmly/theory/kernels/formula_loop.hpp>

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace firmly::detail::kernels::HWY_NAMESPACE {
namespace {

/// Declines unless |x| < limit and 1/limit < c < limit.
HWY_INLINE Lanes if_moderate(Lanes x, Lanes c, double limit, Lanes answer) {
  const auto moderate = hn::And(hn::Abs(x) < all(limit), hn::And(c > all(1 / limit), c < all(limit)));
  return hn::IfThenElse(moderate, answer, all(std::numeric_limits<double>::quiet_NaN()));
}

template <class... Higher>
HWY_INLINE Lanes polynomial(Lanes x, double lowest, Higher... higher) {
  if constexpr (sizeof...(higher) == 0) {
    return all(lowest);
  } else {
    return hn::MulAdd(polynomial(x, higher...), x, all(lowest));
  }
}

/// ln x to 5e-4, for a normal x > 0: from the exponent's bits, and a minimax cubic in the mantissa.
HWY_INLINE Lanes rough_log(Lanes x) {
  const hn::RebindToUnsigned<decltype(tag)> as_bits;
  const Lanes exponent = hn::Or(hn::BitCast(tag, hn::ShiftRight<52>(hn::BitCast(as_bits, x))), all(0x1p52));
  const Lanes mantissa = hn::Or(hn::And(x, hn::BitCast(tag, hn::Set(as_bits, (1ULL << 52U) - 1))), all(1));
  return hn::MulAdd(exponent - all(0x1p52 + 1023), all(std::numbers::ln2),
                    polynomial(mantissa, -1.492789, 2.112653, -0.729114, 0.109691));
}

/// The p with p + c·exp p = x, to 0.009. There w = x − p solves w + ln w = s = x + ln c: it is near 0 below
/// s = −5, a minimax quintic up to 5, and near s − ln s beyond.
HWY_INLINE Lanes rough_exp_root(Lanes x, Lanes c) {
  const Lanes log_c = rough_log(c);
  const Lanes s = x + log_c;
  const Lanes small = polynomial(s, 0.574303, 0.357767, 0.0669364, 0.000243679, -0.000648629, 7.70451e-06);
  const Lanes large = s - rough_log(s) + all(0.275);
  return hn::IfThenElse(s > all(5), rough_log(large) - log_c, x - hn::IfThenElseZero(s > all(-5), small));
}

struct ExpRoot {
  Lanes p, exp_p;
};

/// The same to rounding, with one exponential. The correction δ solves δ + q(exp δ − 1 − δ) = ρ. Reverting
/// that series gives it to 2e-9, and a step of Newton's method squares the error.
HWY_INLINE ExpRoot exp_root(Lanes x, Lanes c) {
  const Lanes one = all(1);
  const Lanes start = rough_exp_root(x, c);
  const Lanes exp_start = if_moderate(x, c, 1e100, hn::Exp(tag, start));
  const Lanes w = c * exp_start;
  const Lanes damping = one / (one + w);
  const Lanes q = w * damping;
  const Lanes rho = (x - start - w) * damping;
  const Lanes third = hn::MulAdd(q, all(0.5), all(-1.0 / 6));
  const Lanes delta = hn::MulAdd(q * rho * rho, hn::MulAdd(third, rho, all(-0.5)), rho);
  const Lanes curve =
      delta * delta * polynomial(delta, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040);
  const Lanes growth = delta + curve;  // exp δ − 1
  const Lanes last = hn::NegMulAdd(q, curve, rho - delta) * polynomial(q * growth, 1, -1, 1, -1);
  return {start + (delta + last), hn::MulAdd(exp_start, hn::MulAdd(last, one + growth, growth), exp_start)};
}

HWY_INLINE Lanes exponential_prox(Lanes x, const LaneTerms& p) { return exp_root(x, p.t).p; }
HWY_INLINE Lanes exponential_conjugate_prox(Lanes x, const LaneTerms& p) {
  return exp_root(x / p.t, all(1) / p.t).exp_p;
}

HWY_INLINE Lanes negative_entropy_prox(Lanes x, const LaneTerms& p) {
  return exp_root(x / p.t - all(1), all(1) / p.t).exp_p;
}
HWY_INLINE Lanes negative_entropy_conjugate_prox(Lanes x, const LaneTerms& p) {
  return exp_root(x, p.t / all(std::numbers::e)).p;
}

HWY_INLINE Lanes relative_entropy_prox(Lanes x, const LaneTerms& p) {
  return p.a * exp_root(x / p.t, p.a / p.t).exp_p;
}
HWY_INLINE Lanes relative_entropy_conjugate_prox(Lanes x, const LaneTerms& p) {
  return exp_root(x, p.t * p.a).p;
}

HWY_INLINE Lanes shifted_omega(Lanes x, const LaneTerms& p) {
  return exp_root((x - p.a) / p.t + p.constant, all(1)).exp_p;
}

/// The p with p − s = t/(1 + exp p). Mirroring makes p positive, and then r = −p solves r + from + tσ(r) = 0.
/// With exp for σ the root is off by ln 2 at most, which three steps of Halley's method remove.
HWY_INLINE Lanes logistic_root(Lanes s, Lanes t) {
  const Lanes one = all(1);
  const auto mirrored = s < t * all(-0.5);
  const Lanes from = hn::IfThenElse(mirrored, hn::Neg(s) - t, s);
  Lanes r = rough_exp_root(hn::Neg(from), t);
  for (int iteration = 0; iteration < 3; ++iteration) {
    const Lanes e = hn::Exp(tag, r);
    const Lanes d = one + e;
    // The residual and its first two derivatives, times d, d² and d³.
    const Lanes residual = hn::MulAdd(r + from, d, t * e);
    const Lanes slope = hn::MulAdd(d, d, t * e);
    const Lanes half_bend = all(0.5) * t * e * (one - e);
    r = r - residual * slope * d / hn::NegMulAdd(residual, half_bend, slope * slope);
  }
  return if_moderate(s, t, 1e100, hn::IfThenElse(mirrored, r, hn::Neg(r)));
}

/// −1/(1 + exp s), with no overflow.
HWY_INLINE Lanes logistic_loss_slope(Lanes s) {
  const Lanes e = hn::Exp(tag, hn::Neg(hn::Abs(s)));
  return if_moderate(s, all(1), 1e100, hn::IfThenElse(s > all(0), hn::Neg(e), all(-1)) / (all(1) + e));
}

HWY_INLINE Lanes logistic_prox(Lanes x, const LaneTerms& p) { return p.a * logistic_root(p.a * x, p.t); }
HWY_INLINE Lanes logistic_conjugate_prox(Lanes x, const LaneTerms& p) {
  return p.a * logistic_loss_slope(logistic_root(p.a * x / p.t, all(1) / p.t));
}
HWY_INLINE Lanes logistic_slope(Lanes x, const LaneTerms& p) { return p.a * logistic_loss_slope(p.a * x); }

/// The p ≥ 0 with p(p − x) = c. The root of greater size does not cancel, and the product of the two is −c.
HWY_INLINE Lanes barrier_root(Lanes x, Lanes c) {
  const Lanes half = all(0.5) * hn::Abs(x);
  const Lanes square = hn::MulAdd(half, half, c);
  const Lanes greater = half + hn::Sqrt(square);
  return if_moderate(x, square, 1e290, hn::IfThenElse(x >= all(0), greater, c / greater));
}

HWY_INLINE Lanes negative_log_prox(Lanes x, const LaneTerms& p) { return barrier_root(x, p.t * p.a); }
HWY_INLINE Lanes negative_log_conjugate_prox(Lanes x, const LaneTerms& p) {
  return hn::Neg(barrier_root(hn::Neg(x), p.t * p.a));
}

HWY_INLINE Lanes negative_log1p_prox(Lanes x, const LaneTerms& p) {
  const Lanes inverse = all(1) / p.a;
  const Lanes push = x * inverse + p.t;
  return hn::IfThenZeroElse(push <= all(0), barrier_root(x - inverse, at_least(push, all(0))));
}
HWY_INLINE Lanes negative_log1p_conjugate_prox(Lanes x, const LaneTerms& p) {
  return hn::IfThenElse(x <= hn::Neg(p.a), x, hn::Neg(barrier_root(hn::Neg(x) - p.t / p.a, p.t)));
}

HWY_INLINE Lanes poisson_prox(Lanes x, const LaneTerms& p) { return barrier_root(x - p.t, p.t * p.a); }
HWY_INLINE Lanes poisson_conjugate_prox(Lanes x, const LaneTerms& p) {
  const Lanes least_gap = hn::IfThenZeroElse(p.a == all(0), all(std::numeric_limits<double>::epsilon()));
  return all(1) - at_least(barrier_root(all(1) - x, p.t * p.a), least_gap);
}

/// A little more than ∛c.
HWY_INLINE Lanes above_cube_root(Lanes c) {
  return hn::Exp(tag, hn::MulAdd(rough_log(c), all(1.0 / 3), all(1e-3)));
}

/// Newton's method from above, on s³ − square·s² − linear·s = c. A lane that has stopped falling stays put.
HWY_INLINE Lanes descend_cubic(Lanes s, Lanes square, Lanes linear, Lanes c) {
  for (;;) {
    const Lanes inner = hn::MulSub(s, s - square, linear);
    const Lanes next = s - hn::MulSub(s, inner, c) / hn::MulAdd(s, s + s - square, inner);
    const auto falls = next < s;
    if (hn::AllFalse(tag, falls)) return s;
    s = hn::IfThenElse(falls, next, s);
  }
}

/// The p > 0 with p²(p − x) = c.
HWY_INLINE Lanes reciprocal_root(Lanes x, Lanes c) {
  const Lanes top = above_cube_root(c);
  const auto right = x >= all(0);
  const Lanes ratio = c / hn::IfThenElse(right, x * x, hn::Abs(x));
  const Lanes start = hn::IfThenElse(right, x + at_most(top, ratio), at_most(hn::Sqrt(ratio), top));
  return descend_cubic(if_moderate(x, c, 1e50, start), x, all(0), c);
}

/// The p > 0 with √p(p − x) = c.
HWY_INLINE Lanes square_root_root(Lanes x, Lanes c) {
  const Lanes top = above_cube_root(c);
  const Lanes start = hn::IfThenElse(x >= all(0), hn::Sqrt(hn::Abs(x)) + top, at_most(c / hn::Abs(x), top));
  const Lanes root = descend_cubic(if_moderate(x, c, 1e50, start), all(0), x, c);
  return root * root;
}

HWY_INLINE Lanes negative_sqrt_prox(Lanes x, const LaneTerms& p) {
  return square_root_root(x, all(0.5) * p.t);
}
HWY_INLINE Lanes negative_sqrt_conjugate_prox(Lanes x, const LaneTerms& p) {
  return hn::Neg(reciprocal_root(hn::Neg(x), all(0.25) * p.t));
}

HWY_INLINE Lanes reciprocal_prox(Lanes x, const LaneTerms& p) { return reciprocal_root(x, p.t); }
HWY_INLINE Lanes reciprocal_conjugate_prox(Lanes x, const LaneTerms& p) {
  return hn::Neg(square_root_root(hn::Neg(x), p.t));
}

#define FIRMLY_SMOOTH_LOOP(name) \
  FormulaLoop name##_loop() { return loop_of<name, true>; }
FIRMLY_SMOOTH_FORMULAS(FIRMLY_SMOOTH_LOOP)

}  // namespace
}  // namespace firmly::detail::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace firmly::detail::kernels {
FIRMLY_SMOOTH_FORMULAS(FIRMLY_EXPORT_FORMULA)
}
#endif
