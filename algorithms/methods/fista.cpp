#include <firmly/algorithms/method.hpp>
#include <firmly/algorithms/momentum.hpp>

#include <array>

namespace firmly::detail {
namespace {

class Fista final : public Encoding {
 public:
  using Encoding::Encoding;

  void start(const Candidate& guess, VectorRef z) override {
    x_.of(z) = guess.x;
    momentum_.of(z).setZero();
  }

  void step(std::int64_t k, ConstVectorRef z, VectorRef next) override {
    const auto x = x_.of(z);
    auto new_x = x_.of(next);
    if (k == 0) schedule_.restart();
    double weight = schedule_.next();
    const auto look_ahead = stage([&](const Tile& t) { t(ahead_) = t(x) + t(momentum_.of(z)); });
    const auto forward = stage(a_, [&](const Tile& t) { a_.forward(t, t(ahead_), t(new_x)); });
    const auto backward = stage(b_, [&](const Tile& t) {
      t(moved_) = t(ahead_) - step_ * t(new_x);
      b_.resolvent(t, t(moved_), step_, t(new_x));
    });
    const auto restart_if_uphill = [&](const Tile& /*whole*/) {
      if (!restarts_ || k == 0 || !went_uphill(x, new_x)) return;
      schedule_.restart();
      weight = schedule_.next();
    };
    const Stage<decltype(restart_if_uphill)> restart{.is_entrywise = !restarts_, .work = restart_if_uphill};
    const auto gather = stage([&](const Tile& t) { t(momentum_.of(next)) = weight * (t(new_x) - t(x)); });
    sweep(z, next, look_ahead, forward, backward, restart, gather);
  }

  void decode(ConstVectorRef z, Candidate& point) override { point.x = x_.of(z); }

 private:
  /// Whether the move makes an acute angle with the gradient mapping.
  bool went_uphill(ConstVectorRef from, ConstVectorRef to) const {
    std::array slope{(ahead_.room - to).dot(to - from)};
    reduce(slope);
    return slope[0] > 0;
  }

  Guarantee theorem() const override {
    const auto factor = [step = step_](std::int64_t k) {
      return 2 / (step * std::pow(static_cast<double>(k + 1), 2));
    };
    // An error in x enters x and the momentum, and the next step takes x back out once more.
    Guarantee promised{.metric = norm_of(x_), .error_gain = 3};
    if (!restarts_)
      promised.bounds = {{.law = "objective-rate", .measure = Measure::function_gap, .factor = factor}};
    return promised;
  }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  Block x_ = add_block("x", "primal", dimension());
  Block momentum_ = add_block("momentum", "primal", dimension());
  double step_ = tune({.name = "step",
                       .usual = a_.lipschitz() > 0 ? 1 / a_.lipschitz() : 1,
                       .limit = 1 / a_.lipschitz(),
                       .range = Tunable::Range::up_to,
                       .since = claim_in_words("A", a_.lipschitz(), "smooth")});
  bool restarts_ = option("restart");
  MomentumSchedule schedule_;
  Handover ahead_{Vector(dimension())};
  Scratch moved_{Vector(dimension())};
};

}  // namespace

Method fista_method() {
  return {.name = "fista",
          .formula = "xₖ₊₁ = J(tB)(yₖ − tAyₖ), yₖ₊₁ = xₖ₊₁ + ((sₖ − 1)/sₖ₊₁)(xₖ₊₁ − xₖ)",
          .hypotheses =
              "A = ∇f and B = ∂g, with f and g convex, f L-smooth and 0 < t ≤ 1/L; no rate is "
              "promised with restart = 1",
          .roles = {{"A", Use::forward, Need::smooth_convex}, {"B", Use::resolvent, Need::convex}},
          .laws = {"fixed-point-encoding", "objective-rate"},
          .rate = "F(xₖ) − F(x*) ≤ 2‖x₀ − x*‖²/(t(k + 1)²)",
          .fused = true,
          .make = make_encoding<Fista>};
}

}  // namespace firmly::detail
