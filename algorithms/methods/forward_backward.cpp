#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

/// A forward and a backward step, whose constants do not depend on their order.
class ForwardAndBackward : public Encoding {
 public:
  using Encoding::Encoding;

 protected:
  // θ = 2β/(4β − t), in a form that allows a constant A, for which β = ∞.
  Guarantee theorem() const override {
    return {.averaged = 2 / (4 - step_ / a_.cocoercive()),
            .contraction = a_.forward_factor(step_) * b_.resolvent_factor(step_)};
  }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  Block z_ = add_block("z", "primal", dimension());
  double step_ = tune_forward_step(a_.cocoercive(), "A");
};

class ForwardBackward final : public ForwardAndBackward {
 public:
  using ForwardAndBackward::ForwardAndBackward;

  void step(std::int64_t /*k*/, ConstVectorRef x, VectorRef next) override {
    const auto forward = stage(a_, [&](const Tile& t) { a_.forward(t, t(x), t(next)); });
    const auto backward = stage(b_, [&](const Tile& t) {
      t(moved_) = t(x) - step_ * t(next);
      b_.resolvent(t, t(moved_), step_, t(next));
    });
    sweep(x, next, forward, backward);
  }

 private:
  Guarantee theorem() const override {
    Guarantee promised = ForwardAndBackward::theorem();
    promised.descends = a_.view().is_subdifferential && b_.view().is_subdifferential;
    if (promised.descends && step_ <= a_.cocoercive()) promised.bounds = {proximal_bound(step_)};
    return promised;
  }

  Scratch moved_{Vector(dimension())};
};

class BackwardForward final : public ForwardAndBackward {
 public:
  using ForwardAndBackward::ForwardAndBackward;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    b_.resolvent(z, step_, between_);
    a_.forward(between_, next);
    next = between_ - step_ * next;
  }

  void decode(ConstVectorRef z, Candidate& point) override { b_.resolvent(z, step_, point.x); }
  void encode(const Optimum& optimum, VectorRef z) override { z = optimum.x + step_ * optimum.element("B"); }

 private:
  Vector between_ = Vector(dimension());
};

}  // namespace

Method forward_backward_method() {
  return {.name = "forward-backward",
          .formula = "x ← J(tB)(x − tAx)",
          .hypotheses = "A β-cocoercive, B maximal monotone and 0 < t < 2β, giving θ = 2β/(4β − t)",
          .roles = {{"A", Use::forward, Need::cocoercive}, {"B", Use::resolvent, Need::monotone}},
          .laws = averaged_laws({"linear-rate", "objective-descent", "objective-rate"}),
          .rate = "F(xₖ) − F(x*) ≤ ‖x₀ − x*‖²/4tk, if A and B are subdifferentials and t ≤ β",
          .fused = true,
          .make = make_encoding<ForwardBackward>};
}

Method backward_forward_method() {
  return {.name = "backward-forward",
          .formula = "x = J(tB)z, z ← x − tAx",
          .hypotheses = "A β-cocoercive, B maximal monotone and 0 < t < 2β, giving θ = 2β/(4β − t)",
          .roles = {{"A", Use::forward, Need::cocoercive}, {"B", Use::resolvent, Need::monotone}},
          .laws = averaged_laws({"linear-rate"}),
          .make = make_encoding<BackwardForward>};
}

}  // namespace firmly::detail
