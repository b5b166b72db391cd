#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

class AlternatingProjections final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef x, VectorRef next) override {
    c_.resolvent(x, 1, between_);
    d_.resolvent(between_, 1, next);
  }

 private:
  Guarantee theorem() const override { return {.averaged = 2.0 / 3}; }

  Operand c_ = operand("C");
  Operand d_ = operand("D");
  Block x_ = add_block("x", "primal", dimension());
  Vector between_ = Vector(dimension());
};

/// Of the two corrections p and q, which add up to d − x, the second is the state. A step is a proximal
/// gradient step of length 1 on the dual, whose gap bounds ½‖y − x*‖². A first guess is of no use to it.
class Dykstra final : public Encoding {
 public:
  using Encoding::Encoding;

  void start(const Candidate& /*guess*/, VectorRef q) override { q.setZero(); }

  void step(std::int64_t /*k*/, ConstVectorRef q, VectorRef next) override {
    project_on_first(q, next);
    corrected_ = next + q;
    d_.resolvent(corrected_, 1, next);
    next = corrected_ - next;
  }

  void decode(ConstVectorRef q, Candidate& point) override { project_on_first(q, point.x); }
  void encode(const Optimum& optimum, VectorRef q) override { q = optimum.element("D"); }

 private:
  void project_on_first(ConstVectorRef q, VectorRef y) {
    corrected_ = splitting().target - q;
    c_.resolvent(corrected_, 1, y);
  }

  Guarantee theorem() const override { return {.averaged = 2.0 / 3, .bounds = {primal_error_bound(1, 1)}}; }

  Operand c_ = operand("C");
  Operand d_ = operand("D");
  Block q_ = add_block("q", "dual", dimension());
  Vector corrected_ = Vector(dimension());
};

}  // namespace

Method alternating_projections_method() {
  return {.name = "alternating-projections",
          .formula = "x ← P(D)P(C)x",
          .hypotheses = "C and D convex sets that meet, giving θ = ⅔",
          .roles = {{"C", Use::resolvent, Need::convex_set}, {"D", Use::resolvent, Need::convex_set}},
          .laws = averaged_laws(),
          .make = make_encoding<AlternatingProjections>};
}

Method dykstra_method() {
  return {.name = "dykstra",
          .formula = "y = P(C)(d − q), x = P(D)(y + q), q ← y + q − x, from q = 0",
          .hypotheses =
              "the point of C ∩ D nearest to d, where d − x* is a sum of normals p* and q* to the two "
              "convex sets, giving θ = ⅔ in q",
          .roles = {{"C", Use::resolvent, Need::convex_set}, {"D", Use::resolvent, Need::convex_set}},
          .goal = Goal::nearest_point,
          .laws = averaged_laws({"distance-rate"}),
          .rate = "‖yₖ − x*‖² ≤ ‖q*‖²/2k",
          .make = make_encoding<Dykstra>};
}

}  // namespace firmly::detail
