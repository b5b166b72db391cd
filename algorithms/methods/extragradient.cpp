#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

/// A forward–backward step from x to y, and a correction by Ay. The state is x and the last y.
class PredictorCorrector : public Encoding {
 public:
  using Encoding::Encoding;

  void start(const Candidate& guess, VectorRef z) override { x_.of(z) = y_.of(z) = guess.x; }

 protected:
  /// Leaves Ax in `before_` and Ay in `after_`.
  void predict(ConstVectorRef x, VectorRef y) {
    a_.forward(x, before_);
    after_ = x - step_ * before_;
    b_.resolvent(after_, step_, y);
    a_.forward(y, after_);
  }

  Guarantee theorem() const override {
    const Lyapunov descent{.energy = [x = x_](ConstVectorRef z) { return x.of(z).squaredNorm(); },
                           .progress =
                               [x = x_, y = y_](ConstVectorRef before, ConstVectorRef after) {
                                 return (x.of(before) - y.of(after)).squaredNorm();
                               },
                           .weight = 1 - std::pow(step_ * a_.lipschitz(), 2)};
    return {.metric = norm_of(x_), .lyapunov = descent, .error_gain = 3};
  }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  Block x_ = add_block("x", "primal", dimension());
  Block y_ = add_block("y", "primal", dimension());
  double step_ = tune_lipschitz_step(a_.lipschitz(), 1);
  Vector before_ = Vector(dimension());
  Vector after_ = Vector(dimension());
};

class ForwardBackwardForward final : public PredictorCorrector {
 public:
  using PredictorCorrector::PredictorCorrector;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    predict(x_.of(z), y_.of(next));
    x_.of(next) = y_.of(next) - step_ * (after_ - before_);
  }

  /// x may lie outside the domain of B.
  void decode(ConstVectorRef z, Candidate& point) override { point.x = y_.of(z); }
};

class Extragradient final : public PredictorCorrector {
 public:
  using PredictorCorrector::PredictorCorrector;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    predict(x_.of(z), y_.of(next));
    after_ = x_.of(z) - step_ * after_;
    b_.resolvent(after_, step_, x_.of(next));
  }

  void decode(ConstVectorRef z, Candidate& point) override { point.x = x_.of(z); }
};

constexpr auto tseng_inequality = "‖xₖ − x*‖² + (1 − t²L²)‖xₖ₋₁ − yₖ₋₁‖² ≤ ‖xₖ₋₁ − x*‖²";

}  // namespace

Method forward_backward_forward_method() {
  return {
      .name = "forward-backward-forward",
      .formula = "y = J(tB)(x − tAx), x ← y − t(Ay − Ax)",
      .hypotheses = "A monotone and L-Lipschitz, B maximal monotone, and 0 < t < 1/L",
      .roles = {{"A", Use::forward, Need::lipschitz}, {"B", Use::resolvent, Need::monotone, Arity::optional}},
      .laws = {"fixed-point-encoding", "lyapunov-descent", "lyapunov-rate"},
      .rate = tseng_inequality,
      .make = make_encoding<ForwardBackwardForward>};
}

Method extragradient_method() {
  return {
      .name = "extragradient",
      .formula = "y = J(tB)(x − tAx), x ← J(tB)(x − tAy)",
      .hypotheses = "A monotone and L-Lipschitz, B a subdifferential or a normal cone, and 0 < t < 1/L",
      .roles = {{"A", Use::forward, Need::lipschitz}, {"B", Use::resolvent, Need::convex, Arity::optional}},
      .laws = {"fixed-point-encoding", "lyapunov-descent", "lyapunov-rate"},
      .rate = tseng_inequality,
      .make = make_encoding<Extragradient>};
}

}  // namespace firmly::detail
