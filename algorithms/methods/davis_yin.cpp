#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

class DavisYin final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    b_.resolvent(z, step_, shadow_);
    c_.forward(shadow_, reflected_);
    reflected_ = 2 * shadow_ - z - step_ * reflected_;
    a_.resolvent(reflected_, step_, next);
    next = z + relaxation_ * (next - shadow_);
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
  Vector shadow_ = Vector(dimension());
  Vector reflected_ = Vector(dimension());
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
