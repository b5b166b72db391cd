#pragma once

// f(x) = Σ hᵢ(xᵢ), from the scalar formulas of h. A term is a small struct with value(s), prox(s, t) and
// conjugate_value(s), and, if it is convex, slope(s) and conjugate_prox(s, t). The formulas are inlined in
// the loops over the entries.

#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

struct SeparableSpec {
  std::string name;
  Coefficients coefficient = 0.0;  ///< The parameter in which the terms differ.
  bool differentiable = false;     ///< Whether `slope` is the gradient, or merely a subgradient.
  Claims claims{};
  Accuracy accuracy = closed_form();
};

/// Answers an oracle for n entries.
using SeparableLoops =
    std::function<void(Oracle, const double* x, Index n, double step, const Coefficients&, double* out)>;

Function make_separable(SeparableSpec spec, SeparableLoops loops);

/// `term_of(c)` makes the term of a coordinate whose coefficient is c.
template <class TermOf>
Function separable(SeparableSpec spec, TermOf term_of) {
  const auto loops = [term_of](Oracle oracle, const double* x, Index n, double step, const Coefficients& c,
                               double* out) {
    if (oracle == Oracle::prox && c.is_uniform()) {  // The hot loop, in a form that vectorises.
      const auto term = term_of(c[0]);
      for (Index i = 0; i < n; ++i) out[i] = term.prox(x[i], step);
    } else if (oracle == Oracle::prox) {
      for (Index i = 0; i < n; ++i) out[i] = term_of(c[i]).prox(x[i], step);
    } else if (is_scalar(oracle)) {
      double sum = 0;
      for (Index i = 0; i < n; ++i)
        sum += oracle == Oracle::value ? term_of(c[i]).value(x[i]) : term_of(c[i]).conjugate_value(x[i]);
      *out = sum;
    } else if constexpr (requires { term_of(0.0).slope(0.0); }) {
      for (Index i = 0; i < n; ++i)
        out[i] = takes_step(oracle) ? term_of(c[i]).conjugate_prox(x[i], step) : term_of(c[i]).slope(x[i]);
    }
  };
  return make_separable(std::move(spec), loops);
}

/// The indicator of an interval, lenient by the rounding of numbers of the given size.
inline double zero_between(double low, double s, double high, double size) {
  return zero_if(s >= low - membership_slack(size) && s <= high + membership_slack(size));
}

/// −1, 0 or 1.
inline double sign_of(double s) { return static_cast<double>(s > 0) - static_cast<double>(s < 0); }

/// s ln s, continued to 0, and +∞ below.
inline double entropy_term(double s) { return s > 0 ? s * std::log(s) : zero_if(s == 0); }

}  // namespace firmly::detail
