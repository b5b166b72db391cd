#pragma once

#include <firmly/theory/function.hpp>

namespace firmly::detail {

/// A part of a rule, or the conjugate of that part. Most rules do to f* what another rule does to f, so each
/// formula is written once, for a side. A copy has its own scratch space.
class FunctionSide {
 public:
  /// `shift` is the size of what the rule adds to an argument, and `defect` any relative error that it makes
  /// in one, beyond rounding.
  FunctionSide(Function part, bool conjugated, double shift = 0, double defect = 0);

  bool has_value() const { return part_.has(value_); }
  bool has_prox() const { return part_.has(prox_); }
  void prox(ConstVectorRef z, double step, VectorRef out) const { part_.call(prox_, z, step, out); }

  /// The value at a point that the rule has computed. Rounding may have pushed it out of the domain or, if
  /// the part is not convex, up a jump. Then z is moved back, by a prox with so short a step that it travels
  /// no further than half the accuracy of the part.
  /// `terms` is the size of what cancelled on the way to z, if that may exceed z.
  double settle(Vector& z, double terms = 0);

  /// The gradient or a subgradient at such a point. Just outside the domain there is no gradient: it is NaN.
  void derivative(Oracle oracle, Vector& z, VectorRef out, double terms = 0);

 private:
  double value_at(ConstVectorRef z) const;
  double travel(const Vector& z, double step);

  Function part_;
  Oracle value_, prox_;
  double shift_, defect_;
  Vector moved_;
};

/// What a rule makes of one side. An oracle that does not follow is empty.
struct SideOracles {
  ScalarOracle value{};
  SteppedOracle prox{};
};

/// Fills in the oracles of both sides. Throws std::invalid_argument if the function then has none at all.
Function assemble_function(FunctionSpec spec, SideOracles own, SideOracles of_conjugate = {});

inline bool has_derivative(const Subject& f) { return f.has(Oracle::gradient) || f.has(Oracle::subgradient); }

/// The oracle that gives a subgradient of a convex function.
inline Oracle subgradient_oracle(const Subject& f) {
  return f.has(Oracle::subgradient) ? Oracle::subgradient : Oracle::gradient;
}

/// Whether a rule that mixes the coordinates of this part offers the gradient, or a subgradient.
bool survives_mixing(const Subject& f, Oracle derivative);

/// The claims of a function whose curvature is between `least` and `most` times that of the part.
Claims with_curvature(const Claims& part, double least, double most);

}  // namespace firmly::detail
