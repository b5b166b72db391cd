#include <firmly/algorithms/method.hpp>
#include <firmly/algorithms/primal_dual.hpp>

namespace firmly::detail {
namespace {

/// ADMM for Ax = y, with one proximal gradient step in place of the minimisation over x. The state is xₖ with
/// the multiplier vₖ₋₁, from which yₖ and vₖ follow.
class LinearizedAdmm final : public PrimalDual {
 public:
  using PrimalDual::PrimalDual;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    a_.image(x_.of(z), misfit_);
    dual_ = misfit_ + v_.of(z) / penalty_;
    g_.resolvent(dual_, 1 / penalty_, y_);
    misfit_ -= y_;
    v_.of(next) = v_.of(z) + penalty_ * misfit_;
    dual_ = v_.of(next) + penalty_ * misfit_;
    a_.adjoint(dual_, primal_);
    primal_ = x_.of(z) - step_ * primal_;
    f_.resolvent(primal_, step_, x_.of(next));
  }

 private:
  Guarantee theorem() const override {
    return {.averaged = 0.5,
            .metric = saddle_metric(a_, step_, penalty_, 1),
            .error_gain = saddle_gain(a_.norm(), step_, penalty_)};
  }

  Operand f_ = operand("f");
  Operand g_ = operand("g");
  Operand a_ = operand("A");
  double step_ = tune_primal_step(a_.norm(), 0);
  double penalty_ = tune_dual_step(a_.norm(), step_, 0);
  Vector primal_ = Vector(dimension());
  Vector misfit_ = Vector(rows());
  Vector dual_ = Vector(rows());
  Vector y_ = Vector(rows());
};

}  // namespace

Method linearized_admm_method() {
  return {.name = "linearized-admm",
          .formula = "y = prox(g/σ)(Ax + v/σ), v ← v + σ(Ax − y), x ← prox(τf)(x − τAᵀ(v + σ(Ax − y)))",
          .hypotheses =
              "min f(x) + g(Ax), with f and g convex, a penalty σ and στ‖A‖² < 1, giving θ = ½ in the "
              "norm of [[I/τ, Aᵀ], [A, I/σ]]",
          .roles = {{"f", Use::resolvent, Need::convex},
                    {"A", Use::linear, Need::bounded},
                    {"g", Use::resolvent, Need::convex, Arity::one, true}},
          .laws = averaged_laws(),
          .make = make_encoding<LinearizedAdmm>};
}

}  // namespace firmly::detail
