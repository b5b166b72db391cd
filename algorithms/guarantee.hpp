#pragma once

#include <firmly/theory/vector.hpp>

#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace firmly::detail {

/// A step, a relaxation or the like, with the values for which the method's theorem holds.
struct Tunable {
  enum class Range {
    open,       ///< (0, limit)
    up_to,      ///< (0, limit]
    closed,     ///< [0, limit]
    off_or_on,  ///< 0 or 1
  };

  std::string name;
  double usual = 1;  ///< The default.
  double limit = std::numeric_limits<double>::infinity();
  Range range = Range::open;
  std::string since{};  ///< The claim that sets the limit, as in "A is 0.25-cocoercive".
  double value = 0;     ///< The one in use.

  bool admits(double candidate) const;
};

/// A named stretch of the state, which is one contiguous vector.
struct Block {
  std::string name;
  std::string space;  ///< "primal" or "dual".
  Index offset = 0;
  Index size = 0;

  template <class State>
  auto of(State& state) const {
    return state.segment(offset, size);
  }
};

/// The seminorm in which a guarantee holds: ‖z‖² = ⟨z, Mz⟩.
struct Metric {
  std::function<void(ConstVectorRef z, VectorRef out)> apply{};  ///< M; empty for the identity.
  double norm = 1;                                               ///< At least ‖M‖.

  /// This process's share of ‖z‖². `scratch` has the length of z.
  double squared_norm(ConstVectorRef z, VectorRef scratch) const;
};

/// The Euclidean norm of one block. The others hold an answer, a warm start or a constant.
Metric norm_of(const Block& block);

/// What a bound is about, after k ≥ 1 steps. xₖ is decoded from zₖ, and F is the sum of the parts.
enum class Measure {
  step,               ///< ‖zₖ − zₖ₋₁‖².
  distance,           ///< ‖zₖ − z*‖².
  error,              ///< ‖xₖ − x*‖².
  function_gap,       ///< F(xₖ) − F(x*).
  best_function_gap,  ///< The least F(xⱼ) − F(x*) for j < k.
  extrapolation,      ///< ‖zₖ − Tzₖ₋₁‖².
  residual,           ///< ‖xₖ − Txₖ‖².
  best_residual,      ///< The least ‖xⱼ − Txⱼ‖² for 0 < j ≤ k.
};

/// measure(k) ≤ factor(k)·‖z₀ − z*‖² + slope_factor(k)·M² for every fixed point z*, where M bounds the
/// subgradients that were met.
struct Bound {
  std::string law;
  Measure measure = Measure::step;
  std::function<double(std::int64_t k)> factor;
  std::function<double(std::int64_t k)> slope_factor{};
};

/// energy(zₖ − z*) + weight·progress(zₖ₋₁ − z*, zₖ − z*) ≤ energy(zₖ₋₁ − z*), for two quadratic forms that
/// are not negative on a run.
struct Lyapunov {
  std::function<double(ConstVectorRef offset)> energy;
  std::function<double(ConstVectorRef before, ConstVectorRef after)> progress;
  double weight = 1;
  double norm = 2;  ///< At least that of either form's matrix.
};

/// What a method promises at its chosen steps, computed from the claims of its parts.
struct Guarantee {
  std::optional<double> averaged{};     ///< θ ≤ 1, if a step is a θ-averaged map.
  std::optional<double> contraction{};  ///< Its Lipschitz constant, if that is below 1.
  bool descends = false;                ///< No step raises the sum of the parts.
  Metric metric{};
  std::vector<Bound> bounds{};
  std::optional<Lyapunov> lyapunov{};
  /// An error e in the answer of a resolvent, a map or an inner solve, or e/(1 + t) in that of any other
  /// oracle, with t the step, moves the next state by at most this many times e.
  double error_gain = 1;
};

/// ‖zₖ − zₖ₋₁‖² ≤ θ‖z₀ − z*‖²/(k(1 − θ)).
Bound km_bound(double averaged);

/// ‖zₖ − z*‖² ≤ q²ᵏ‖z₀ − z*‖².
Bound linear_bound(double contraction);

/// F(xₖ) − F(x*) ≤ ‖x₀ − x*‖²/4tk.
Bound proximal_bound(double step);

/// ‖xₖ − x*‖² ≤ ‖v₀ − v*‖²/2μtk, where xₖ minimises a μ-strongly convex Lagrangian at multipliers vₖ that
/// obey the last bound on the dual: the dual gap is at least (μ/2)‖xₖ − x*‖².
Bound primal_error_bound(double step, double modulus);

}  // namespace firmly::detail
