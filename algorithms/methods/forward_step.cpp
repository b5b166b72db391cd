#include <firmly/algorithms/method.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

class ForwardStep final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef x, VectorRef next) override {
    a_.forward(x, next);
    next = x - step_ * next;
  }

 private:
  Guarantee theorem() const override {
    Guarantee promised{.averaged = step_ / (2 * a_.cocoercive()), .contraction = a_.forward_factor(step_)};
    if (!a_.view().is_subdifferential) return promised;
    // The Huber function attains the first term, and a parabola the second.
    const auto factor = [smooth = a_.lipschitz(), reach = step_ * a_.lipschitz()](std::int64_t k) {
      const double twice = 2 * static_cast<double>(k);
      return smooth / 2 * std::max(1 / (twice * reach + 1), std::pow(1 - reach, twice));
    };
    promised.bounds = {{.law = "objective-rate", .measure = Measure::function_gap, .factor = factor}};
    promised.descends = true;
    return promised;
  }

  Operand a_ = operand("A");
  Block x_ = add_block("x", "primal", dimension());
  double step_ = tune_forward_step(a_.cocoercive(), "A");
};

}  // namespace

Method gradient_descent_method() {
  return {.name = "gradient-descent",
          .formula = "x ← x − t∇f(x)",
          .hypotheses =
              "A = ∇f with f convex and L-smooth, and 0 < t < 2/L, giving θ = tL/2; the factor is "
              "max(|1 − tμ|, |1 − tL|) if f is μ-strongly convex",
          .roles = {{"A", Use::forward, Need::smooth_convex}},
          .laws = averaged_laws({"linear-rate", "objective-descent", "objective-rate"}),
          .rate = "F(xₖ) − F(x*) ≤ (L/2)·max(1/(2ktL + 1), (1 − tL)²ᵏ)·‖x₀ − x*‖²",
          .make = make_encoding<ForwardStep>};
}

Method forward_step_method() {
  return {.name = "forward-step",
          .formula = "x ← x − tAx",
          .hypotheses =
              "A β-cocoercive and 0 < t < 2β, giving θ = t/2β; if A is μ-strongly monotone and "
              "L-Lipschitz, β = μ/L² serves and the factor is √(1 − 2tμ + t²L²)",
          .roles = {{"A", Use::forward, Need::cocoercive}},
          .laws = averaged_laws({"linear-rate"}),
          .make = make_encoding<ForwardStep>};
}

}  // namespace firmly::detail
