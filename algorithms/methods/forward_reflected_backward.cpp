#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

/// The state is xₖ, the move xₖ − xₖ₋₁, the push tAxₖ and its change t(Axₖ − Axₖ₋₁).
class ForwardReflectedBackward final : public Encoding {
 public:
  using Encoding::Encoding;

  void start(const Candidate& guess, VectorRef z) override {
    z.setZero();
    x_.of(z) = guess.x;
    push_at(guess.x, push_.of(z));
  }

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    moved_ = x_.of(z) - push_.of(z) - change_.of(z);
    b_.resolvent(moved_, step_, x_.of(next));
    push_at(x_.of(next), push_.of(next));
    move_.of(next) = x_.of(next) - x_.of(z);
    change_.of(next) = push_.of(next) - push_.of(z);
  }

  void decode(ConstVectorRef z, Candidate& point) override { point.x = x_.of(z); }

 private:
  void push_at(ConstVectorRef x, VectorRef out) const {
    a_.forward(x, out);
    out *= step_;
  }

  Guarantee theorem() const override {
    const double reach = step_ * a_.lipschitz();
    const auto energy = [x = x_, move = move_, change = change_, reach](ConstVectorRef z) {
      return x.of(z).squaredNorm() - 2 * change.of(z).dot(x.of(z)) + reach * move.of(z).squaredNorm();
    };
    const auto progress = [x = x_](ConstVectorRef before, ConstVectorRef after) {
      return (x.of(after) - x.of(before)).squaredNorm();
    };
    return {.metric = norm_of(x_),
            .lyapunov = Lyapunov{.energy = energy, .progress = progress, .weight = 1 - 2 * reach},
            .error_gain = 6};
  }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  Block x_ = add_block("x", "primal", dimension());
  Block move_ = add_block("move", "primal", dimension());
  Block push_ = add_block("push", "primal", dimension());
  Block change_ = add_block("change", "primal", dimension());
  double step_ = tune_lipschitz_step(a_.lipschitz(), 0.5);
  Vector moved_ = Vector(dimension());
};

}  // namespace

Method forward_reflected_backward_method() {
  return {
      .name = "forward-reflected-backward",
      .formula = "xₖ₊₁ = J(tB)(xₖ − t(2Axₖ − Axₖ₋₁))",
      .hypotheses = "A monotone and L-Lipschitz, B maximal monotone, and 0 < t < 1/2L",
      .roles = {{"A", Use::forward, Need::lipschitz}, {"B", Use::resolvent, Need::monotone, Arity::optional}},
      .laws = {"fixed-point-encoding", "lyapunov-descent", "lyapunov-rate"},
      .rate =
          "Vₖ + (1 − 2tL)‖xₖ − xₖ₋₁‖² ≤ Vₖ₋₁, where "
          "Vₖ = ‖xₖ − x*‖² − 2t⟨Axₖ − Axₖ₋₁, xₖ − x*⟩ + tL‖xₖ − xₖ₋₁‖²",
      .make = make_encoding<ForwardReflectedBackward>};
}

}  // namespace firmly::detail
