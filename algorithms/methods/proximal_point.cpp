#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

class ProximalPoint final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef x, VectorRef next) override { a_.resolvent(x, step_, next); }

 private:
  Guarantee theorem() const override {
    Guarantee promised{
        .averaged = 0.5, .contraction = a_.resolvent_factor(step_), .descends = a_.view().is_subdifferential};
    if (promised.descends) promised.bounds = {proximal_bound(step_)};
    return promised;
  }

  Operand a_ = operand("A");
  Block x_ = add_block("x", "primal", dimension());
  double step_ = tune_resolvent_step();
};

}  // namespace

Method proximal_point_method() {
  return {.name = "proximal-point",
          .formula = "x ← J(tA)x",
          .hypotheses =
              "A maximal monotone and t > 0, giving θ = ½; the factor is 1/(1 + tμ) if A is "
              "μ-strongly monotone",
          .roles = {{"A", Use::resolvent, Need::monotone}},
          .laws = averaged_laws({"linear-rate", "objective-descent", "objective-rate"}),
          .rate = "F(xₖ) − F(x*) ≤ ‖x₀ − x*‖²/4tk, if A = ∂F",
          .make = make_encoding<ProximalPoint>};
}

}  // namespace firmly::detail
