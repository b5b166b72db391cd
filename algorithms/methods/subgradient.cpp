#include <firmly/algorithms/method.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Σtⱼ and Σtⱼ² over j < k, for tⱼ = t/(j + 1)^decay, in constant time when read in order.
class StepSums {
 public:
  StepSums(double step, double decay) : step_(step), decay_(decay) {}

  double step(std::int64_t k) const { return step_ * std::pow(static_cast<double>(k + 1), -decay_); }

  std::pair<double, double> before(std::int64_t k) {
    if (k < reached_) *this = {step_, decay_};
    for (; reached_ < k; ++reached_) {
      sum_ += step(reached_);
      squares_ += step(reached_) * step(reached_);
    }
    return {sum_, squares_};
  }

 private:
  double step_, decay_;
  std::int64_t reached_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

class SubgradientMethod final : public Encoding {
 public:
  using Encoding::Encoding;

  void start(const Candidate& guess, VectorRef z) override { set_.resolvent(guess.x, 1, z); }

  void step(std::int64_t k, ConstVectorRef x, VectorRef next) override {
    a_.subgradient(x, moved_);
    moved_ = x - steps_.step(k) * moved_;
    set_.resolvent(moved_, 1, next);
  }

 private:
  Guarantee theorem() const override {
    return {
        .bounds = {{.law = "objective-rate",
                    .measure = Measure::best_function_gap,
                    .factor = [sums = steps_](std::int64_t k) mutable { return 0.5 / sums.before(k).first; },
                    .slope_factor =
                        [sums = steps_](std::int64_t k) mutable {
                          const auto [sum, squares] = sums.before(k);
                          return squares / (2 * sum);
                        }}}};
  }

  Operand a_ = operand("A");
  Operand set_ = operand("C");
  Block x_ = add_block("x", "primal", dimension());
  StepSums steps_{
      tune({.name = "step",
            .usual = 1 / std::max(typical_curvature(splitting()), a_.view().lipschitz.value_or(0))}),
      tune({.name = "decay", .usual = 0.5, .limit = 1, .range = Tunable::Range::closed})};
  Vector moved_ = Vector(dimension());
};

}  // namespace

Method subgradient_method() {
  return {.name = "subgradient",
          .formula = "x ← P(x − tₖu), with u ∈ ∂f(x) and tₖ = t/(k + 1)^decay",
          .hypotheses =
              "A = ∂f with f convex, subgradients no longer than M, and P the projection on C; "
              "0 < decay ≤ 1, or 0 for a fixed horizon",
          .roles = {{"A", Use::subgradient, Need::convex},
                    {"C", Use::resolvent, Need::convex_set, Arity::optional}},
          .laws = {"objective-rate"},
          .rate = "min f(xⱼ) − f(x*) ≤ (‖x₀ − x*‖² + M²Σtⱼ²)/2Σtⱼ over j < k",
          .make = make_encoding<SubgradientMethod>};
}

}  // namespace firmly::detail
