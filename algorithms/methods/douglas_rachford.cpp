#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

/// z ← z + ρ(J(tA)(2x − z) − x), which is (1 − ρ/2)I + (ρ/2)R(tA)R(tB).
class Reflections : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    const auto first = stage(b_, [&](const Tile& t) { b_.resolvent(t, t(z), step_, t(shadow_)); });
    const auto second = stage(a_, [&](const Tile& t) {
      t(reflected_) = 2 * t(shadow_) - t(z);
      a_.resolvent(t, t(reflected_), step_, t(next));
    });
    const auto relax = stage([&](const Tile& t) { t(next) = t(z) + relaxation() * (t(next) - t(shadow_)); });
    sweep(z, next, first, second, relax);
  }

  void decode(ConstVectorRef z, Candidate& point) override {
    b_.resolvent(z, step_, point.x);
    point.multipliers = (z - point.x) / step_;
  }

  void encode(const Optimum& optimum, VectorRef z) override { z = optimum.x + step_ * optimum.element("B"); }

 private:
  virtual double relaxation() const = 0;

  Guarantee theorem() const override {
    const double half = relaxation() / 2;
    Guarantee promised{.averaged = half, .error_gain = 1 + 3 * relaxation()};
    if (const double factor = a_.reflection_factor(step_) * b_.reflection_factor(step_); factor < 1) {
      promised.contraction = 1 - half + half * factor;
      if (half == 1) promised.averaged = (1 + factor) / 2;
    }
    return promised;
  }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  Block z_ = add_block("z", "primal", dimension());
  double step_ = tune_resolvent_step();
  Handover shadow_{Vector(dimension())};
  Scratch reflected_{Vector(dimension())};
};

class PeacemanRachford final : public Reflections {
 public:
  using Reflections::Reflections;

 private:
  double relaxation() const override { return 2; }
};

class DouglasRachford final : public Reflections {
 public:
  using Reflections::Reflections;

 private:
  double relaxation() const override { return relaxation_; }

  double relaxation_ = tune({.name = "relaxation", .usual = 1, .limit = 2});
};

}  // namespace

Method peaceman_rachford_method() {
  return {.name = "peaceman-rachford",
          .formula = "z ← R(tA)R(tB)z",
          .hypotheses =
              "A and B maximal monotone and t > 0: only nonexpansive, so it need not converge; a "
              "contraction if one of them is strongly monotone and Lipschitz",
          .roles = {{"A", Use::resolvent, Need::monotone}, {"B", Use::resolvent, Need::monotone}},
          .laws = {"fixed-point-encoding", "fejer-monotonicity", "residual-monotonicity", "linear-rate"},
          .fused = true,
          .make = make_encoding<PeacemanRachford>};
}

Method douglas_rachford_method() {
  return {.name = "douglas-rachford",
          .formula = "x = J(tB)z, y = J(tA)(2x − z), z ← z + ρ(y − x)",
          .hypotheses = "A and B maximal monotone, t > 0 and 0 < ρ < 2, giving θ = ρ/2",
          .roles = {{"A", Use::resolvent, Need::monotone}, {"B", Use::resolvent, Need::monotone}},
          .laws = averaged_laws({"linear-rate"}),
          .fused = true,
          .make = make_encoding<DouglasRachford>};
}

}  // namespace firmly::detail
