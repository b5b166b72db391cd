#pragma once

// The scalar equations that several proxes come down to. Each root has a small relative error.

namespace firmly::detail {

/// Newton's method from above the root of a convex, increasing g, given s ↦ g(s)/g′(s). The iterates fall
/// until only rounding is left.
template <class Correction>
double descend_to_root(double start, Correction correction) {
  for (double s = start;;) {
    const double next = s - correction(s);
    if (!(next < s)) return s;
    s = next;
  }
}

/// The p ≥ 0 with p(p − x) = c, for c ≥ 0: the prox of −c ln p.
double prox_of_log_barrier(double x, double c);

/// The p > 0 with p²(p − x) = c, for c > 0: the prox of c/p.
double prox_of_reciprocal(double x, double c);

/// The p > 0 with √p(p − x) = c, for c > 0: the prox of −2c√p.
double prox_of_root(double x, double c);

/// The p with p + c·exp p = x, for c > 0: the prox of c·exp p.
double prox_of_exp(double x, double c);

}  // namespace firmly::detail
