#include <firmly/algorithms/method.hpp>

#include <fmt/core.h>

#include <cmath>

namespace firmly::detail {
namespace {

class ForwardBackward final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef x, VectorRef next) override {
    a_.forward(x, moved_);
    moved_ = x - step_ * moved_;
    b_.resolvent(moved_, step_, next);
  }

 private:
  // θ = 2β/(4β − t), in a form that allows a constant A, for which β = ∞.
  Guarantee theorem() const override { return {.averaged = 2 / (4 - step_ / cocoercive_)}; }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  Block x_ = add_block("x", "primal", dimension());
  double cocoercive_ = a_.view().cocoercive.value_or(0);
  double step_ = tune({.name = "step",
                       .usual = std::isinf(cocoercive_) ? 1 : cocoercive_,
                       .limit = 2 * cocoercive_,
                       .since = fmt::format("A is {}-cocoercive", cocoercive_)});
  Vector moved_ = Vector(dimension());
};

}  // namespace

Method forward_backward_method() {
  return {.name = "forward-backward",
          .formula = "x ← J(tB)(x − tAx)",
          .hypotheses = "A β-cocoercive, B maximal monotone and 0 < t < 2β, giving θ = 2β/(4β − t)",
          .roles = {{"A", Use::forward, Need::cocoercive}, {"B", Use::resolvent, Need::monotone}},
          .laws = {"km-rate"},
          .make = make_encoding<ForwardBackward>};
}

}  // namespace firmly::detail
