#include <firmly/algorithms/inner/inner_solver.hpp>
#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

/// The state is y and the scaled multiplier u = v/t, and x where that differs from y at a solution. Where
/// −Bᵀv ∈ ∂g(y), which the start and every step ensure, t(u − By) runs through the iterates of
/// Douglas–Rachford on the dual.
class Admm final : public Encoding {
 public:
  using Encoding::Encoding;

  void start(const Candidate& guess, VectorRef z) override {
    x_.of(z) = guess.x.head(x_.size);
    y_.of(z).setZero();
    point_.room = guess.x;
    a_.image(guess.x, target_.room);
    target_.room += guess.multipliers / penalty_;
    update_y({}, z);
    update_u({}, z);
  }

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    const auto aim = dual_stage(b_, [&](const Tile& t) {
      complement(t, t(y_.of(z)), t(rest_));
      t(target_) = t(rest_) - t(u_.of(z));
    });
    const auto fit_x = stage(f_, [&](const Tile& t) {
      f_.fit(t, t(target_), t(point_));
      if (x_.size > 0) t(x_.of(next)) = t(point_);
    });
    const auto image = dual_stage(a_, [&](const Tile& t) { a_.image(t, t(point_), t(target_)); });
    const auto fit_y = dual_stage(g_, [&](const Tile& t) {
      t(target_) = relaxation_ * t(target_) + (1 - relaxation_) * t(rest_) + t(u_.of(z));
      if (!g_.is_resolvent()) t(y_.of(next)) = t(y_.of(z));
      update_y(t, next);
    });
    sweep(z, next, aim, fit_x, image, fit_y, dual_stage(b_, [&](const Tile& t) { update_u(t, next); }));
  }

  void decode(ConstVectorRef z, Candidate& point) override {
    point.x = (x_.size > 0 ? x_ : y_).of(z);
    point.multipliers = penalty_ * u_.of(z);
  }

  void encode(const Optimum& optimum, VectorRef z) override {
    const bool is_sum = optimum.multipliers.size() == 0;
    point_.room = optimum.x;
    x_.of(z) = optimum.x.head(x_.size);
    y_.of(z) = is_sum ? optimum.x : optimum.y;
    u_.of(z) = (is_sum ? optimum.element("g") : optimum.multipliers) / penalty_;
  }

  double inner_error(double oracle_error) override {
    const double in_x = f_.error(oracle_error);
    return in_x + g_.error(2 * (1 + a_.norm()) * (in_x + oracle_error));
  }

 private:
  /// c − By, which Ax is to equal.
  void complement(const Tile& t, TileInput y, TileOutput out) const {
    b_.image(t, y, out);
    if (b_.present()) out.vector() = -out.vector();
    if (offset_.size() > 0) out.vector() += t(offset_);
  }

  /// y minimises g + (t/2)‖w − (c − B·)‖², for w in `target_`.
  void update_y(const Tile& t, VectorRef& z) {
    t(rest_) = t(target_);
    if (offset_.size() > 0) t(rest_) -= t(offset_);
    if (b_.present()) t(rest_) = -t(rest_);
    g_.fit(t, t(rest_), t(y_.of(z)));
  }

  /// u is what is left of w.
  void update_u(const Tile& t, VectorRef& z) {
    complement(t, t(y_.of(z)), t(rest_));
    t(u_.of(z)) = t(target_) - t(rest_);
  }

  Guarantee theorem() const override {
    const auto metric = [b = b_, y = y_, u = u_, sign = b_.present() ? -1.0 : 1.0](ConstVectorRef z,
                                                                                   VectorRef out) {
      out.setZero();
      b.image(y.of(z), u.of(out));
      u.of(out) = u.of(z) + sign * u.of(out);
      b.adjoint(u.of(out), y.of(out));
      y.of(out) *= sign;
    };
    // The squared distance to a fixed point falls by at least 2ρ(μ/t)‖x − x*‖², and by at most twice that
    // distance times the step.
    const auto factor = [scale = penalty_ / (relaxation_ * modulus_), km = km_bound(relaxation_ / 2)](
                            std::int64_t k) { return scale * std::min(0.5, std::sqrt(km.factor(k))); };
    std::vector<Bound> bounds;
    if (x_.size > 0 && modulus_ > 0)
      bounds.push_back({.law = "distance-rate", .measure = Measure::error, .factor = factor});
    return {.averaged = relaxation_ / 2,
            .metric = {.apply = metric, .norm = 1 + b_.norm() * b_.norm()},
            .bounds = std::move(bounds),
            .error_gain = (1 + 3 * relaxation_) * std::max(1.0, a_.norm()) * std::max(1.0, b_.norm())};
  }

  double usual_penalty() const {
    return splitting().curvature.value_or(typical_curvature(splitting()) / (a_.norm() > 0 ? a_.norm() : 1));
  }

  Operand a_ = operand("A");
  Operand b_ = operand("B");
  double modulus_ = operand("f").modulus();
  const Vector& offset_ = splitting().target;
  Block y_ = add_block("y", "primal", splitting().image_dimension());
  Block u_ = add_block("u", "dual", rows());
  Block x_ = add_block("x", "primal", a_.present() || b_.present() || offset_.size() > 0 ? dimension() : 0);
  double penalty_ = tune({.name = "step", .usual = usual_penalty()});
  double relaxation_ = tune({.name = "relaxation", .usual = 1.6, .limit = 2});
  InnerSolver f_{operand("f"), {.map = a_, .weight = penalty_}, dimension(), settings().inner_iterations};
  InnerSolver g_{operand("g"), {.map = b_, .weight = penalty_}, y_.size, settings().inner_iterations};
  Handover point_{Vector::Zero(dimension())};
  Handover target_{Vector(rows())};
  Handover rest_{Vector(rows())};
};

}  // namespace

Method admm_method() {
  return {.name = "admm",
          .formula =
              "x = argmin f + (t/2)‖A· + By − c + u‖², w = ρAx + (1 − ρ)(c − By) + u, "
              "y ← argmin g + (t/2)‖w + B· − c‖², u ← w + By − c",
          .hypotheses =
              "min f(x) + g(y) subject to Ax + By = c (by default x = y), with f and g convex, a penalty "
              "t > 0 and 0 < ρ < 2, giving θ = ρ/2 in the norm ‖u − By‖",
          .roles = {{"f", Use::minimise, Need::convex},
                    {"g", Use::minimise, Need::convex, Arity::one, true},
                    {"A", Use::linear, Need::bounded, Arity::optional},
                    {"B", Use::linear, Need::bounded, Arity::optional, true}},
          .laws = averaged_laws({"distance-rate"}),
          .rate =
              "‖xₖ − x*‖² ≤ (t/ρμ)·min(½, √(θ/k(1 − θ)))·‖z₀ − z*‖², if f is μ-strongly convex and A, B or c "
              "is given",
          .fused = true,
          .make = make_encoding<Admm>};
}

}  // namespace firmly::detail
