#include <firmly/algorithms/method.hpp>

#include <fmt/core.h>

#include <cmath>

namespace firmly::detail {
namespace {

/// Beck and Teboulle's sequence s₀ = 1, sₖ₊₁ = (1 + √(1 + 4sₖ²))/2, in constant time when read in order.
class MomentumSchedule {
 public:
  double operator()(std::int64_t k) {
    if (k < reached_) *this = {};
    for (; reached_ < k; ++reached_) value_ = (1 + std::sqrt(1 + 4 * value_ * value_)) / 2;
    return value_;
  }

 private:
  std::int64_t reached_ = 0;
  double value_ = 1;
};

class Fista final : public Encoding {
 public:
  using Encoding::Encoding;

  void start(ConstVectorRef x, VectorRef z) override {
    x_.of(z) = x;
    momentum_.of(z).setZero();
  }

  void step(std::int64_t k, ConstVectorRef z, VectorRef next) override {
    ahead_ = x_.of(z) + momentum_.of(z);
    a_.forward(ahead_, gradient_);
    ahead_ -= step_ * gradient_;
    b_.resolvent(ahead_, step_, x_.of(next));
    const double current = schedule_(k);
    momentum_.of(next) = (current - 1) / schedule_(k + 1) * (x_.of(next) - x_.of(z));
  }

  void decode(ConstVectorRef z, Candidate& point) override { point.x = x_.of(z); }
  void encode(const Optimum& optimum, VectorRef z) override { start(optimum.x, z); }

 private:
  Guarantee theorem() const override {
    const auto factor = [step = step_](std::int64_t k) {
      return 2 / (step * std::pow(static_cast<double>(k + 1), 2));
    };
    // An error in x enters x and the momentum, and the next step takes x back out once more.
    return {.bounds = {{.law = "objective-rate", .measure = Measure::function_gap, .factor = factor}},
            .error_gain = 3};
  }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  Block x_ = add_block("x", "primal", dimension());
  Block momentum_ = add_block("momentum", "primal", dimension());
  double smooth_ = a_.view().lipschitz.value_or(0);
  double step_ = tune({.name = "step",
                       .usual = smooth_ > 0 ? 1 / smooth_ : 1,
                       .limit = 1 / smooth_,
                       .limit_included = true,
                       .since = fmt::format("A is {}-smooth", smooth_)});
  MomentumSchedule schedule_;
  Vector ahead_ = Vector(dimension());
  Vector gradient_ = Vector(dimension());
};

}  // namespace

Method fista_method() {
  return {.name = "fista",
          .formula = "xₖ₊₁ = J(tB)(yₖ − tAyₖ), yₖ₊₁ = xₖ₊₁ + ((sₖ − 1)/sₖ₊₁)(xₖ₊₁ − xₖ)",
          .hypotheses = "A = ∇f and B = ∂g, with f and g convex, f L-smooth and 0 < t ≤ 1/L",
          .roles = {{"A", Use::forward, Need::smooth_convex}, {"B", Use::resolvent, Need::convex}},
          .laws = {"objective-rate"},
          .make = make_encoding<Fista>};
}

}  // namespace firmly::detail
