#pragma once

#include <firmly/theory/subject.hpp>

namespace firmly {

/// A proper, closed function f: ℝⁿ → ℝ ∪ {+∞}, convex unless its claims say otherwise.
class Function : public Subject {
 public:
  explicit Function(Subject subject) : Subject(std::move(subject), Kind::function) {}

  /// f(x), which is +∞ outside the domain.
  double value(ConstVectorRef x) const { return call_scalar(Oracle::value, x); }
  /// The minimiser of f + ‖· − x‖²/2t.
  void prox(ConstVectorRef x, double step, VectorRef out) const { call(Oracle::prox, x, step, out); }
  /// ∇f(x), where f is differentiable.
  void gradient(ConstVectorRef x, VectorRef out) const { call(Oracle::gradient, x, 0, out); }
  /// Some element of ∂f(x).
  void subgradient(ConstVectorRef x, VectorRef out) const { call(Oracle::subgradient, x, 0, out); }
  /// f*(x) = sup ⟨x, ·⟩ − f.
  double conjugate_value(ConstVectorRef x) const { return call_scalar(Oracle::conjugate_value, x); }
  /// The minimiser of f* + ‖· − x‖²/2t.
  void conjugate_prox(ConstVectorRef x, double step, VectorRef out) const {
    call(Oracle::conjugate_prox, x, step, out);
  }
};

/// Give the oracles that you have, and leave out the rest.
struct FunctionSpec {
  std::string name = "function";
  std::optional<Index> dimension{};  ///< Absent: any length from 1.
  ScalarOracle value{};
  SteppedOracle prox{};
  VectorOracle gradient{};
  VectorOracle subgradient{};
  ScalarOracle conjugate_value{};
  SteppedOracle conjugate_prox{};
  Claims claims{};
  Accuracy accuracy{};
  OracleSet derived{};  ///< Oracles that merely apply an identity to another one.
};

Function make_function(FunctionSpec spec);

}  // namespace firmly
