#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/function_rules/function_side.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <cmath>

namespace firmly::detail {

FunctionSide::FunctionSide(Function part, bool conjugated, double shift, double defect)
    : part_(std::move(part)),
      value_(conjugated ? Oracle::conjugate_value : Oracle::value),
      prox_(conjugated ? Oracle::conjugate_prox : Oracle::prox),
      shift_(shift),
      defect_(defect) {}

double FunctionSide::value_at(ConstVectorRef z) const {
  return value_ == Oracle::value ? part_.value(z) : part_.conjugate_value(z);
}

double FunctionSide::travel(const Vector& z, double step) {
  moved_.resize(z.size());
  try {
    prox(z, step, moved_);
  } catch (const std::exception&) {
    // The step is below the declared range, so the part may refuse it.
    return std::numeric_limits<double>::quiet_NaN();
  }
  return safe_norm(moved_ - z);
}

double FunctionSide::settle(Vector& z, double terms) {
  const double value = value_at(z);
  const bool may_jump = value_ == Oracle::value && !part_.claims().convex;
  if (!has_prox() || !(value == infinity || may_jump)) return value;
  const Accuracy& accuracy = part_.accuracy();
  const double slack = (std::max(accuracy.relative, 64 * ulp) / 2 + defect_) *
                       (accuracy.floor + shift_ + std::max(safe_norm(z), terms));
  if (!(slack > 0 && slack < infinity)) return value;

  // The barrier 1/x moves its edge by the cube root of the step. The longest step that fits is taken, since a
  // barrier is needlessly high after a shorter one.
  const double shortest = std::max(std::pow(1e-3 * std::min(slack, 1.0), 3), 1e-200);
  if (value == infinity && travel(z, shortest) > slack) return value;
  double step = slack;
  while (step >= shortest && !(travel(z, step) <= slack)) step /= 100;
  if (step < shortest) return value;
  const double settled = value_at(moved_);
  if (!(settled < value)) return value;
  z.swap(moved_);
  return settled;
}

void FunctionSide::derivative(Oracle oracle, Vector& z, VectorRef out, double terms) {
  const bool may_be_outside = has_value() && !part_.claims().smooth;
  if (oracle == Oracle::subgradient) {
    if (may_be_outside) settle(z, terms);
    part_.call(subgradient_oracle(part_), z, 0, out);
  } else if (may_be_outside && value_at(z) == infinity) {
    out.setConstant(std::numeric_limits<double>::quiet_NaN());
  } else {
    part_.gradient(z, out);
  }
}

Function assemble_function(FunctionSpec spec, SideOracles own, SideOracles of_conjugate) {
  spec.value = std::move(own.value);
  spec.prox = std::move(own.prox);
  spec.conjugate_value = std::move(of_conjugate.value);
  spec.conjugate_prox = std::move(of_conjugate.prox);
  if (!spec.conjugate_value) spec.derived.erase(Oracle::conjugate_value);
  if (!spec.conjugate_prox) spec.derived.erase(Oracle::conjugate_prox);
  Function made = make_function(std::move(spec));
  require(!made.description().oracles.empty(), "{}: the parts have no oracle that this rule carries across",
          made.name());
  return made;
}

bool survives_mixing(const Subject& f, Oracle derivative) {
  const bool smooth = f.has(Oracle::gradient) && f.claims().smooth.has_value();
  return derivative == Oracle::gradient ? smooth : !smooth && f.claims().convex && has_derivative(f);
}

Claims with_curvature(const Claims& part, double least, double most) {
  Claims claims{.convex = part.convex};
  if (part.smooth) claims.smooth = *part.smooth * most;
  if (part.strongly_convex && least > 0) claims.strongly_convex = *part.strongly_convex * least;
  return claims;
}

}  // namespace firmly::detail
