#include <firmly/algorithms/method.hpp>
#include <firmly/algorithms/primal_dual.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// The primal block holds z, whose prox is x.
class Pd3o final : public PrimalDual {
 public:
  using PrimalDual::PrimalDual;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    f_.resolvent(x_.of(z), step_, shadow_);
    h_.forward(shadow_, descended_);
    descended_ = shadow_ - step_ * descended_;
    a_.adjoint(v_.of(z), primal_);
    primal_ = shadow_ + descended_ - x_.of(z) - step_ * primal_;
    a_.image(primal_, dual_);
    dual_ = v_.of(z) + dual_step_ * dual_;
    g_.inverse_resolvent(dual_, dual_step_, v_.of(next));
    a_.adjoint(v_.of(next), primal_);
    x_.of(next) = descended_ - step_ * primal_;
  }

  void decode(ConstVectorRef z, Candidate& point) override {
    f_.resolvent(x_.of(z), step_, point.x);
    point.multipliers = v_.of(z);
  }

  void encode(const Optimum& optimum, VectorRef z) override {
    x_.of(z) = optimum.x + step_ * optimum.element("f");
    v_.of(z) = optimum.multipliers;
  }

 private:
  Guarantee theorem() const override {
    const auto metric = [a = a_, x = x_, v = v_, tau = step_, sigma = dual_step_](ConstVectorRef z,
                                                                                  VectorRef out) {
      a.adjoint(v.of(z), x.of(out));
      a.image(x.of(out), v.of(out));
      v.of(out) = tau / sigma * v.of(z) - tau * tau * v.of(out);
      x.of(out) = x.of(z);
    };
    return {.averaged = 2 / (4 - step_ * h_.lipschitz()),
            .metric = {.apply = metric, .norm = std::max(1.0, step_ / dual_step_)},
            .error_gain = (2 + step_) * saddle_gain(a_.norm(), step_, dual_step_)};
  }

  Operand f_ = operand("f");
  Operand g_ = operand("g");
  Operand h_ = operand("h");
  Operand a_ = operand("A");
  double step_ = tune_primal_step(a_.norm(), h_.lipschitz());
  double dual_step_ = tune_dual_step(a_.norm(), step_, 0);
  Vector shadow_ = Vector(dimension());
  Vector descended_ = Vector(dimension());
  Vector primal_ = Vector(dimension());
  Vector dual_ = Vector(rows());
};

}  // namespace

Method pd3o_method() {
  return {.name = "pd3o",
          .formula = "x = prox(τf)z, w = x − τ∇h(x), v ← prox(σg*)(v + σA(x + w − z − τAᵀv)), z ← w − τAᵀv",
          .hypotheses =
              "min f(x) + h(x) + g(Ax), all convex, with h L-smooth, στ‖A‖² < 1 and τ < 2/L, giving "
              "θ = 2/(4 − τL) in the norm of diag(I, (τ/σ)(I − στAAᵀ))",
          .roles = {{"f", Use::resolvent, Need::convex},
                    {"A", Use::linear, Need::bounded},
                    {"g", Use::resolvent, Need::convex, Arity::one, true},
                    {"h", Use::forward, Need::smooth_convex}},
          .laws = averaged_laws(),
          .make = make_encoding<Pd3o>};
}

}  // namespace firmly::detail
