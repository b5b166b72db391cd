#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

/// For min f(x) + g(y) subject to x = y. The state is y and the scaled multiplier u = v/t. Where v ∈ ∂g(y),
/// which the start and every step ensure, y + u runs through the iterates of Douglas–Rachford at step 1/t.
class Admm final : public Encoding {
 public:
  using Encoding::Encoding;

  void start(ConstVectorRef x, VectorRef z) override {
    g_.resolvent(x, 1 / penalty_, y_.of(z));
    u_.of(z) = x - y_.of(z);
  }

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    target_ = y_.of(z) - u_.of(z);
    f_.resolvent(target_, 1 / penalty_, x_);
    target_ = relaxation_ * x_ + (1 - relaxation_) * y_.of(z) + u_.of(z);
    g_.resolvent(target_, 1 / penalty_, y_.of(next));
    u_.of(next) = target_ - y_.of(next);
  }

  void decode(ConstVectorRef z, Candidate& point) override {
    point.x = y_.of(z);
    point.multipliers = penalty_ * u_.of(z);
  }

  void encode(const Optimum& optimum, VectorRef z) override {
    y_.of(z) = optimum.x;
    u_.of(z) = optimum.element("g") / penalty_;
  }

 private:
  Guarantee theorem() const override {
    // ‖(y, u)‖ = ‖y + u‖.
    const auto metric = [y = y_, u = u_](ConstVectorRef z, VectorRef out) {
      y.of(out) = y.of(z) + u.of(z);
      u.of(out) = y.of(out);
    };
    return {.averaged = relaxation_ / 2,
            .metric = {.apply = metric, .norm = 2},
            .error_gain = 1 + 3 * relaxation_};
  }

  Operand f_ = operand("f");
  Operand g_ = operand("g");
  Block y_ = add_block("y", "primal", dimension());
  Block u_ = add_block("u", "dual", dimension());
  double penalty_ = tune({.name = "step", .usual = typical_curvature(splitting())});
  double relaxation_ = tune({.name = "relaxation", .usual = 1.6, .limit = 2});
  Vector x_ = Vector(dimension());
  Vector target_ = Vector(dimension());
};

}  // namespace

Method admm_method() {
  return {.name = "admm",
          .formula = "x = prox(f/t)(y − u), w = ρx + (1 − ρ)y + u, y ← prox(g/t)(w), u ← w − y",
          .hypotheses = "f and g convex, a penalty t > 0 and 0 < ρ < 2, giving θ = ρ/2 in the norm ‖y + u‖",
          .roles = {{"f", Use::resolvent, Need::convex}, {"g", Use::resolvent, Need::convex}},
          .laws = {"km-rate"},
          .make = make_encoding<Admm>};
}

}  // namespace firmly::detail
