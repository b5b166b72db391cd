#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

class DavisYin final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    const auto first = stage(b_, [&](const Tile& t) { b_.resolvent(t, t(z), step_, t(shadow_)); });
    const auto forward = stage(c_, [&](const Tile& t) { c_.forward(t, t(shadow_), t(next)); });
    const auto second = stage(a_, [&](const Tile& t) {
      t(reflected_) = 2 * t(shadow_) - t(z) - step_ * t(next);
      a_.resolvent(t, t(reflected_), step_, t(next));
    });
    const auto relax = stage([&](const Tile& t) { t(next) = t(z) + relaxation_ * (t(next) - t(shadow_)); });
    sweep(z, next, first, forward, second, relax);
  }

  void decode(ConstVectorRef z, Candidate& point) override {
    b_.resolvent(z, step_, point.x);
    point.multipliers = (z - point.x) / step_;
  }

  void encode(const Optimum& optimum, VectorRef z) override { z = optimum.x + step_ * optimum.element("B"); }

 private:
  Guarantee theorem() const override {
    return {.averaged = relaxation_ / longest_relaxation_, .error_gain = 1 + 3 * relaxation_};
  }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  Operand c_ = operand("C");
  Block z_ = add_block("z", "primal", dimension());
  double step_ = tune_forward_step(c_.cocoercive(), "C");
  double longest_relaxation_ = 2 - step_ / (2 * c_.cocoercive());
  double relaxation_ = tune(
      {.name = "relaxation", .usual = 1, .limit = longest_relaxation_, .since = "the limit is 2 − t/2β"});
  Handover shadow_{Vector(dimension())};
  Scratch reflected_{Vector(dimension())};
};

}  // namespace

Method davis_yin_method() {
  return {.name = "davis-yin",
          .formula = "x = J(tB)z, y = J(tA)(2x − z − tCx), z ← z + ρ(y − x)",
          .hypotheses =
              "A and B maximal monotone, C β-cocoercive, 0 < t < 2β and 0 < ρ < 2 − t/2β, giving "
              "θ = 2βρ/(4β − t)",
          .roles = {{"A", Use::resolvent, Need::monotone},
                    {"B", Use::resolvent, Need::monotone},
                    {"C", Use::forward, Need::cocoercive}},
          .laws = averaged_laws(),
          .fused = true,
          .make = make_encoding<DavisYin>};
}

}  // namespace firmly::detail
