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
  std::string name;
  double usual = 1;                                        ///< The default.
  double limit = std::numeric_limits<double>::infinity();  ///< The range is (0, limit).
  bool limit_included = false;
  std::string since{};  ///< The claim that sets the limit, as in "A is 0.25-cocoercive".
  double value = 0;     ///< The one in use.

  bool admits(double candidate) const {
    return candidate > 0 && (candidate < limit || (limit_included && candidate == limit));
  }
};

/// The seminorm in which a guarantee holds: ‖z‖² = ⟨z, Mz⟩.
struct Metric {
  std::function<void(ConstVectorRef z, VectorRef out)> apply{};  ///< M; empty for the identity.
  double norm = 1;                                               ///< At least ‖M‖.

  /// This process's share of ‖z‖². `scratch` has the length of z.
  double squared_norm(ConstVectorRef z, VectorRef scratch) const {
    if (!apply) return z.squaredNorm();
    apply(z, scratch);
    return std::abs(z.dot(scratch));
  }
};

/// What a bound is about, after k ≥ 1 steps.
enum class Measure {
  step,          ///< ‖zₖ − zₖ₋₁‖².
  function_gap,  ///< F(xₖ) − F(x*), where F is the sum of the parts and xₖ is decoded from zₖ.
};

/// measure(k) ≤ factor(k)·‖z₀ − z*‖² for every fixed point z*.
struct Bound {
  std::string law;
  Measure measure = Measure::step;
  std::function<double(std::int64_t k)> factor;
};

/// What a method promises at its chosen steps, computed from the claims of its parts.
struct Guarantee {
  std::optional<double> averaged{};  ///< θ, if a step is a θ-averaged map.
  Metric metric{};
  std::vector<Bound> bounds{};
  /// An error e in the answer of a resolvent or a map, or e/t in that of a forward step of length t, moves
  /// the next state by at most this many times e.
  double error_gain = 1;
};

/// ‖zₖ − zₖ₋₁‖² ≤ θ‖z₀ − z*‖²/(k(1 − θ)).
inline Bound km_bound(double averaged) {
  return {.law = "km-rate", .measure = Measure::step, .factor = [averaged](std::int64_t k) {
            return averaged / (static_cast<double>(k) * (1 - averaged));
          }};
}

}  // namespace firmly::detail
