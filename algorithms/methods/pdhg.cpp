#include <firmly/algorithms/method.hpp>
#include <firmly/algorithms/primal_dual.hpp>

namespace firmly::detail {
namespace {

/// Chambolle and Pock's method, which with a smooth term h is that of Condat and Vũ.
class Pdhg final : public PrimalDual {
  template <class Primal>
  auto image_of(Primal& x) {
    return stage(a_, [this, &x](const Tile& t) { a_.image(t, t(x), t(dual_)); });
  }

  template <class Dual>
  auto adjoint_of(Dual& v) {
    return stage(a_, [this, &v](const Tile& t) { a_.adjoint(t, t(v), t(primal_)); });
  }

 public:
  using PrimalDual::PrimalDual;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    const auto x = x_.of(z);
    const auto v = v_.of(z);
    auto new_x = x_.of(next);
    auto new_v = v_.of(next);
    const auto add_gradient = stage(h_, [&](const Tile& t) {
      if (!h_.present()) return;
      h_.forward(t, t(x), t(new_x));
      t(primal_) += t(new_x);
    });
    const auto descend = stage(f_, [&](const Tile& t) {
      t(primal_) = t(x) - step_ * t(primal_);
      f_.resolvent(t, t(primal_), step_, t(new_x));
      if (!dual_first_) t(primal_) = 2 * t(new_x) - t(x);
    });
    const auto ascend = dual_stage(g_, [&](const Tile& t) {
      t(dual_) = t(v) + dual_step_ * t(dual_);
      g_.inverse_resolvent(t, t(dual_), dual_step_, t(new_v));
      if (dual_first_) t(dual_) = 2 * t(new_v) - t(v);
    });
    if (dual_first_) {
      sweep(z, next, image_of(x), ascend, adjoint_of(dual_), add_gradient, descend);
    } else {
      sweep(z, next, adjoint_of(v), add_gradient, descend, image_of(primal_), ascend);
    }
  }

 private:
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
  Handover primal_{Vector(dimension())};
  Handover dual_{Vector(rows())};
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
