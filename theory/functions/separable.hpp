#pragma once

// f(x) = Σ hᵢ(xᵢ), from the scalar formulas of h. A term is a small struct with value(s), prox(s, t) and
// conjugate_value(s), and, if it is convex, slope(s) and conjugate_prox(s, t). The formulas are inlined in
// the loops over the entries, which serve where a kernel has no SIMD form of them or declines an entry.

#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/kernels/formulas.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

namespace formulas = kernels::formulas;

/// The SIMD forms of a term's formulas; null where there is none.
struct SimdForms {
  kernels::Formula prox = nullptr;
  kernels::Formula conjugate_prox = nullptr;
  kernels::Formula slope = nullptr;
  double constant = 0;  ///< A parameter that all terms share.
};

struct SeparableSpec {
  std::string name;
  Coefficients coefficient = 0.0;  ///< The parameter in which the terms differ.
  bool differentiable = false;     ///< Whether `slope` is the gradient, or merely a subgradient.
  Claims claims{};
  Accuracy accuracy = closed_form();
  SimdForms simd{};
};

/// Answers an oracle for n entries, whose coefficients are c[0], c[stride] and so on.
using SeparableLoops = std::function<void(Oracle, const double* x, Index n, double step, const double* c,
                                          Index stride, double* out)>;

Function make_separable(SeparableSpec spec, SeparableLoops loops);

/// `term_of(c)` makes the term of a coordinate whose coefficient is c.
template <class TermOf>
Function separable(SeparableSpec spec, TermOf term_of) {
  const auto loops = [term_of](Oracle oracle, const double* x, Index n, double step, const double* c,
                               Index stride, double* out) {
    const auto term = [&](Index i) { return term_of(c[i * stride]); };
    if (oracle == Oracle::prox) {
      for (Index i = 0; i < n; ++i) out[i] = term(i).prox(x[i], step);
    } else if (is_scalar(oracle)) {
      double sum = 0;
      for (Index i = 0; i < n; ++i)
        sum += oracle == Oracle::value ? term(i).value(x[i]) : term(i).conjugate_value(x[i]);
      *out = sum;
    } else if constexpr (requires { term_of(0.0).slope(0.0); }) {
      for (Index i = 0; i < n; ++i)
        out[i] = takes_step(oracle) ? term(i).conjugate_prox(x[i], step) : term(i).slope(x[i]);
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
