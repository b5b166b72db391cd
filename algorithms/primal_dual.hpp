#pragma once

#include <firmly/algorithms/encoding.hpp>

namespace firmly::detail {

/// A method whose state is a point x and its multipliers v.
class PrimalDual : public Encoding {
 public:
  using Encoding::Encoding;

  void start(const Candidate& guess, VectorRef z) override {
    x_.of(z) = guess.x;
    v_.of(z) = guess.multipliers;
  }

  void decode(ConstVectorRef z, Candidate& point) override {
    point.x = x_.of(z);
    point.multipliers = v_.of(z);
  }

 protected:
  /// A step τ < 2/L, for a further L-smooth term. By default 1/τ = L + σ‖A‖², where σ is the splitting's own
  /// curvature, or else 1/‖A‖.
  double tune_primal_step(double norm, double smooth);
  /// A step σ with σ‖A‖² < 1/τ − `reserved`. The default leaves twice that much in reserve if it can.
  double tune_dual_step(double norm, double step, double reserved);
  /// A penalty t that makes t‖A‖² this many times the typical curvature.
  double tune_penalty(double norm, double weight);
  /// [[I/τ, ±Aᵀ], [±A, I/σ]].
  Metric saddle_metric(const Operand& a, double step, double dual_step, double sign) const;
  /// The `error_gain` of a primal and a dual step, in either order.
  static double saddle_gain(double norm, double step, double dual_step);

  Block x_ = add_block("x", "primal", dimension());
  Block v_ = add_block("v", "dual", rows());
};

}  // namespace firmly::detail
