#include <firmly/algorithms/inner/descent.hpp>
#include <firmly/algorithms/method.hpp>
#include <firmly/algorithms/primal_dual.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

class AugmentedLagrangian final : public PrimalDual {
 public:
  using PrimalDual::PrimalDual;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    multipliers_ = v_.of(z);
    x_.of(next) = x_.of(z);
    residual_ = inner_.improve(x_.of(next));
    penalty_gradient(x_.of(next), pull_);
    v_.of(next) = updated_;
  }

  /// The residual over μ bounds the error of x, which the slopes of g carry into v.
  double inner_error(double oracle_error) override {
    const double gain = 1 + 2 / inner_.step() + updated_.sum() + penalty_ * slopes_ * (1 + slopes_);
    const double in_x = (residual_ + gain * oracle_error) / f_.modulus();
    double slopes = 1 + slopes_;
    for (const Operand& g : g_) slopes += g.lipschitz() * in_x;
    return in_x + penalty_ * slopes * (in_x + oracle_error);
  }

 private:
  /// Σ(vᵢ + t(gᵢ(x) − bᵢ))₊∇gᵢ(x), whose weights are the next multipliers.
  void penalty_gradient(ConstVectorRef x, VectorRef out) {
    out.setZero();
    slopes_ = 0;
    for (Index i = 0; i < rows(); ++i) {
      const Operand& g = g_[static_cast<std::size_t>(i)];
      updated_[i] = std::max(multipliers_[i] + penalty_ * (g.value(x) - splitting().target[i]), 0.0);
      g.forward(x, gradient_);
      out += updated_[i] * gradient_;
      slopes_ += gradient_.norm();
    }
  }

  Guarantee theorem() const override {
    Guarantee promised{.averaged = 0.5, .metric = norm_of(v_)};
    if (f_.modulus() > 0) promised.bounds = {primal_error_bound(penalty_, f_.modulus())};
    return promised;
  }

  Operand f_ = operand("f");
  std::vector<Operand> g_ = operands("g", splitting().terms("g"));
  double penalty_ = tune_penalty(1, 1);
  InnerDescent inner_{f_, [this](ConstVectorRef x, VectorRef out) { penalty_gradient(x, out); }, std::nullopt,
                      dimension(), settings().inner_iterations};
  double residual_ = 0;
  double slopes_ = 0;
  Vector multipliers_ = Vector(rows());
  Vector updated_ = Vector::Zero(rows());
  Vector gradient_ = Vector(dimension());
  Vector pull_ = Vector(dimension());
};

}  // namespace

Method augmented_lagrangian_method() {
  return {
      .name = "augmented-lagrangian",
      .formula = "x = argmin f + ‖(v + t(g − b))₊‖²/2t, v ← (v + t(g(x) − b))₊",
      .hypotheses =
          "min f(x) subject to gᵢ(x) ≤ bᵢ, with f convex, each gᵢ convex and smooth, and t > 0, "
          "giving θ = ½ in v",
      .roles = {{"f", Use::minimise, Need::convex}, {"g", Use::constraint, Need::smooth_convex, Arity::list}},
      .goal = Goal::smooth_constraints,
      .laws = averaged_laws({"distance-rate"}),
      .rate = "‖xₖ − x*‖² ≤ ‖v₀ − v*‖²/2μtk, if f is μ-strongly convex",
      .make = make_encoding<AugmentedLagrangian>};
}

}  // namespace firmly::detail
