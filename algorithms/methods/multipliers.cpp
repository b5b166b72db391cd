#include <firmly/algorithms/inner/inner_solver.hpp>
#include <firmly/algorithms/method.hpp>
#include <firmly/algorithms/primal_dual.hpp>

namespace firmly::detail {
namespace {

/// The proximal point method on the dual, or with a proximal term on the KKT operator.
template <bool Proximal>
class Multipliers final : public PrimalDual {
 public:
  using PrimalDual::PrimalDual;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    image_ = penalty_ * splitting().target - v_.of(z);
    a_.adjoint(image_, right_side_);
    right_side_ += proximity_ * x_.of(z);
    x_.of(next) = x_.of(z);
    inner_.solve(right_side_, x_.of(next));
    a_.image(x_.of(next), image_);
    v_.of(next) = v_.of(z) + penalty_ * (image_ - splitting().target);
  }

  double inner_error(double oracle_error) override {
    return inner_.error((1 + proximity_ + a_.norm()) * oracle_error);
  }

 private:
  Guarantee theorem() const override {
    Guarantee promised{.averaged = 0.5, .error_gain = 2 + penalty_ * a_.norm()};
    if (Proximal) return promised;
    promised.metric = norm_of(v_);
    if (f_.modulus() > 0) promised.bounds = {primal_error_bound(penalty_, f_.modulus())};
    return promised;
  }

  Operand f_ = operand("f");
  Operand a_ = operand("A");
  double penalty_ = tune_penalty(a_.norm(), 10);
  double proximity_ = Proximal ? 1 / penalty_ : 0;
  InnerSolver inner_{
      f_, {.map = a_, .weight = penalty_, .shift = proximity_}, dimension(), settings().inner_iterations};
  Vector right_side_ = Vector(dimension());
  Vector image_ = Vector(rows());
};

}  // namespace

Method method_of_multipliers_method() {
  return {.name = "method-of-multipliers",
          .formula = "x = argmin f + ⟨v, A· − b⟩ + (t/2)‖A· − b‖², v ← v + t(Ax − b)",
          .hypotheses = "min f(x) subject to Ax = b, with f convex and t > 0, giving θ = ½ in v",
          .roles = {{"f", Use::minimise, Need::convex}, {"A", Use::linear, Need::bounded}},
          .goal = Goal::linear_constraints,
          .laws = averaged_laws({"distance-rate"}),
          .rate = "‖xₖ − x*‖² ≤ ‖v₀ − v*‖²/2μtk, if f is μ-strongly convex",
          .make = make_encoding<Multipliers<false>>};
}

Method proximal_method_of_multipliers_method() {
  return {.name = "proximal-method-of-multipliers",
          .formula = "x ← argmin f + ⟨v, A· − b⟩ + (t/2)‖A· − b‖² + ‖· − x‖²/2t, v ← v + t(Ax − b)",
          .hypotheses = "min f(x) subject to Ax = b, with f convex and t > 0, giving θ = ½ in (x, v)",
          .roles = {{"f", Use::minimise, Need::convex}, {"A", Use::linear, Need::bounded}},
          .goal = Goal::linear_constraints,
          .laws = averaged_laws(),
          .make = make_encoding<Multipliers<true>>};
}

}  // namespace firmly::detail
