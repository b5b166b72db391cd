#include <firmly/algorithms/method.hpp>
#include <firmly/algorithms/primal_dual.hpp>

namespace firmly::detail {
namespace {

/// Chambolle and Pock's method, which with a smooth term h is that of Condat and Vũ.
class Pdhg final : public PrimalDual {
 public:
  using PrimalDual::PrimalDual;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    if (dual_first_) {
      dual_step(x_.of(z), v_.of(z), v_.of(next));
      dual_ = 2 * v_.of(next) - v_.of(z);
      primal_step(x_.of(z), dual_, x_.of(next));
    } else {
      primal_step(x_.of(z), v_.of(z), x_.of(next));
      primal_ = 2 * x_.of(next) - x_.of(z);
      dual_step(primal_, v_.of(z), v_.of(next));
    }
  }

 private:
  void primal_step(ConstVectorRef x, ConstVectorRef v, VectorRef next) {
    a_.adjoint(v, primal_);
    if (h_.present()) {
      h_.forward(x, next);
      primal_ += next;
    }
    primal_ = x - step_ * primal_;
    f_.resolvent(primal_, step_, next);
  }

  void dual_step(ConstVectorRef x, ConstVectorRef v, VectorRef next) {
    a_.image(x, dual_);
    dual_ = v + dual_step_ * dual_;
    g_.inverse_resolvent(dual_, dual_step_, next);
  }

  Guarantee theorem() const override {
    const double margin = 1 / step_ - dual_step_ * a_.norm() * a_.norm();
    return {.averaged = h_.lipschitz() > 0 ? 1 / (2 - h_.lipschitz() / (2 * margin)) : 0.5,
            .metric = saddle_metric(a_, step_, dual_step_, dual_first_ ? 1 : -1),
            .error_gain = saddle_gain(a_.norm(), step_, dual_step_)};
  }

  Operand f_ = operand("f");
  Operand g_ = operand("g");
  Operand h_ = operand("h");
  Operand a_ = operand("A");
  double step_ = tune_primal_step(a_.norm(), h_.lipschitz());
  double dual_step_ = tune_dual_step(a_.norm(), step_, h_.lipschitz() / 2);
  bool dual_first_ = option("dual-first");
  Vector primal_ = Vector(dimension());
  Vector dual_ = Vector(rows());
};

}  // namespace

Method pdhg_method() {
  return {.name = "pdhg",
          .formula = "x⁺ = prox(τf)(x − τAᵀv), v ← prox(σg*)(v + σA(2x⁺ − x)); or the dual step first",
          .hypotheses =
              "min f(x) + g(Ax), with f and g convex and στ‖A‖² < 1, giving θ = ½ in the norm of "
              "[[I/τ, −Aᵀ], [−A, I/σ]], with + for dual-first = 1",
          .roles = {{"f", Use::resolvent, Need::convex},
                    {"A", Use::linear, Need::bounded},
                    {"g", Use::resolvent, Need::convex, Arity::one, true}},
          .laws = averaged_laws(),
          .fused = true,
          .make = make_encoding<Pdhg>};
}

Method condat_vu_method() {
  Method method = pdhg_method();
  method.name = "condat-vu";
  method.formula = "x⁺ = prox(τf)(x − τ∇h(x) − τAᵀv), v ← prox(σg*)(v + σA(2x⁺ − x)); or the dual step first";
  method.hypotheses =
      "min f(x) + h(x) + g(Ax), all convex, with h L-smooth and s = 1/τ − σ‖A‖² > L/2, giving "
      "θ = 1/(2 − L/2s) in the norm of pdhg";
  method.roles.push_back({"h", Use::forward, Need::smooth_convex});
  return method;
}

}  // namespace firmly::detail
