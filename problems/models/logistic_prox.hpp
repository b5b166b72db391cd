#pragma once

#include <firmly/theory/linear_map.hpp>

namespace firmly::detail {

/// The prox of f(x) = Σ ln(1 + exp(−bᵢ⟨aᵢ, x⟩)), by damped Newton steps with conjugate gradients, until the
/// optimality condition holds to 1e-13 of its terms or rounding ends the progress. Each call starts from the
/// answer of the last.
class LogisticProx {
 public:
  LogisticProx(LinearMap samples, Vector labels, Index n);

  void operator()(ConstVectorRef z, double step, VectorRef out);

 private:
  /// Sets the residual x − z + t∇f(x) and the curvatures of the samples at x, and returns the residual's
  /// norm.
  double linearise(const Vector& x, ConstVectorRef z, double step);
  /// Solves (I + t∇²f)d = −residual, to this relative accuracy.
  void find_direction(double step, double accuracy);

  LinearMap samples_;
  Vector labels_;
  Vector x_, trial_, residual_, direction_, left_, search_, product_;
  Vector image_, curvatures_;
};

}  // namespace firmly::detail
