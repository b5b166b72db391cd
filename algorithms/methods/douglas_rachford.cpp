#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

class DouglasRachford final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    b_.resolvent(z, step_, shadow_);
    reflected_ = 2 * shadow_ - z;
    a_.resolvent(reflected_, step_, next);
    next = z + relaxation_ * (next - shadow_);
  }

  void decode(ConstVectorRef z, Candidate& point) override { b_.resolvent(z, step_, point.x); }
  void encode(const Optimum& optimum, VectorRef z) override { z = optimum.x + step_ * optimum.element("B"); }

 private:
  Guarantee theorem() const override {
    return {.averaged = relaxation_ / 2, .error_gain = 1 + 3 * relaxation_};
  }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  Block z_ = add_block("z", "primal", dimension());
  double step_ = tune({.name = "step", .usual = 1 / typical_curvature(splitting())});
  double relaxation_ = tune({.name = "relaxation", .usual = 1, .limit = 2});
  Vector shadow_ = Vector(dimension());
  Vector reflected_ = Vector(dimension());
};

}  // namespace

Method douglas_rachford_method() {
  return {.name = "douglas-rachford",
          .formula = "x = J(tB)z, y = J(tA)(2x − z), z ← z + ρ(y − x)",
          .hypotheses = "A and B maximal monotone, t > 0 and 0 < ρ < 2, giving θ = ρ/2",
          .roles = {{"A", Use::resolvent, Need::monotone}, {"B", Use::resolvent, Need::monotone}},
          .laws = {"km-rate"},
          .make = make_encoding<DouglasRachford>};
}

}  // namespace firmly::detail
