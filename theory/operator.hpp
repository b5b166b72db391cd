#pragma once

#include <firmly/theory/subject.hpp>

namespace firmly {

/// An operator A on ℝⁿ, perhaps set-valued; maximal monotone unless its claims say otherwise.
class Operator : public Subject {
 public:
  explicit Operator(Subject subject) : Subject(std::move(subject), Kind::operator_) {}

  /// Ax, for a single-valued A.
  void apply(ConstVectorRef x, VectorRef out) const { call(Oracle::apply, x, 0, out); }
  /// (I + tA)⁻¹x.
  void resolvent(ConstVectorRef x, double step, VectorRef out) const {
    call(Oracle::resolvent, x, step, out);
  }
  /// (I + tA⁻¹)⁻¹x.
  void inverse_resolvent(ConstVectorRef x, double step, VectorRef out) const {
    call(Oracle::inverse_resolvent, x, step, out);
  }
};

/// Give the oracles that you have, and leave out the rest.
struct OperatorSpec {
  std::string name = "operator";
  std::optional<Index> dimension{};  ///< Absent: any length from 1.
  VectorOracle apply{};
  SteppedOracle resolvent{};
  SteppedOracle inverse_resolvent{};
  Claims claims{};
  Accuracy accuracy{};
  OracleSet derived{};  ///< Oracles that merely apply an identity to another one.
};

Operator make_operator(OperatorSpec spec);

}  // namespace firmly
