#include <firmly/algorithms/inner/inner_solver.hpp>
#include <firmly/algorithms/method.hpp>
#include <firmly/algorithms/primal_dual.hpp>

namespace firmly::detail {
namespace {

/// A gradient step on the dual, whose gradient comes from the minimiser of f + ⟨v, A·⟩.
class DualGradient : public PrimalDual {
 public:
  using PrimalDual::PrimalDual;

  double inner_error(double oracle_error) override { return primal_.error(oracle_error); }

 protected:
  /// Writes that minimiser to the next state, and its image to `image_`.
  void minimise_lagrangian(ConstVectorRef z, VectorRef next) {
    a_.adjoint(v_.of(z), pull_);
    pull_ = -pull_;
    x_.of(next) = x_.of(z);
    primal_.solve(pull_, x_.of(next));
    a_.image(x_.of(next), image_);
  }

  Guarantee dual_theorem(double step, double smooth, bool has_prox) const {
    // xₖ belongs to vₖ₋₁, and moves at most ‖A‖/μ times as far.
    Bound primal = primal_error_bound(step, f_.modulus());
    primal.factor = [gap = primal.factor, is_short = step * smooth <= 1, most = dual_smooth_ / f_.modulus()](
                        std::int64_t k) { return is_short && k > 1 ? std::min(most, gap(k - 1)) : most; };
    return {.averaged = has_prox ? 2 / (4 - step * smooth) : step * smooth / 2,
            .metric = norm_of(v_),
            .bounds = {primal},
            .error_gain = 1 + step * (2 + a_.norm())};
  }

  Operand f_ = operand("f");
  Operand a_ = operand("A");
  double dual_smooth_ = a_.norm() * a_.norm() / f_.modulus();
  InnerSolver primal_{f_, {}, dimension(), settings().inner_iterations};
  Vector pull_ = Vector(dimension());
  Vector image_ = Vector(rows());
};

class DualAscent final : public DualGradient {
 public:
  using DualGradient::DualGradient;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    minimise_lagrangian(z, next);
    v_.of(next) = v_.of(z) + step_ * (image_ - splitting().target);
    for (double& multiplier : next.tail(splitting().inequalities)) multiplier = std::max(multiplier, 0.0);
  }

 private:
  Guarantee theorem() const override {
    return dual_theorem(step_, dual_smooth_, splitting().inequalities > 0);
  }

  double step_ = tune_forward_step(1 / dual_smooth_, "the dual gradient");
};

class DualDecomposition final : public DualGradient {
 public:
  using DualGradient::DualGradient;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    minimise_lagrangian(z, next);
    if (apart_) {
      apart_->solve(v_.of(z), y_);
      v_.of(next) = v_.of(z) + step_ * (image_ - y_);
    } else {
      image_ = v_.of(z) + step_ * image_;
      g_.inverse_resolvent(image_, step_, v_.of(next));
    }
  }

  double inner_error(double oracle_error) override {
    return primal_.error(oracle_error) + (apart_ ? apart_->error(oracle_error) : 0);
  }

 private:
  Guarantee theorem() const override { return dual_theorem(step_, smooth_, !apart_); }

  std::unique_ptr<InnerSolver> solver_of_g() {
    if (option("dual-prox") || g_.modulus() == 0) return nullptr;
    return std::make_unique<InnerSolver>(g_, Curvature(), rows(), settings().inner_iterations);
  }

  Operand g_ = operand("g");
  std::unique_ptr<InnerSolver> apart_ = solver_of_g();
  double smooth_ = dual_smooth_ + (apart_ ? 1 / g_.modulus() : 0);
  double step_ = tune_forward_step(1 / smooth_, "the dual gradient");
  Vector y_ = Vector::Zero(rows());
};

constexpr auto dual_gradient_rate =
    "‖xₖ − x*‖² ≤ c‖v₀ − v*‖², with c = ‖A‖²/μ², and also 1/2μt(k − 1) if t ≤ β";

}  // namespace

Method dual_ascent_method() {
  return {.name = "dual-ascent",
          .formula = "x = argmin f + ⟨v, A·⟩, v ← v + t(Ax − b), clipped at 0 for inequalities",
          .hypotheses =
              "min f(x) subject to Ax = b or Ax ≤ b, with f μ-strongly convex and 0 < t < 2β = 2μ/‖A‖², "
              "giving θ = t/2β in v, or 2β/(4β − t) with inequalities",
          .roles = {{"f", Use::minimise, Need::strongly_convex}, {"A", Use::linear, Need::bounded}},
          .goal = Goal::linear_constraints,
          .takes_inequalities = true,
          .laws = averaged_laws({"distance-rate"}),
          .rate = dual_gradient_rate,
          .make = make_encoding<DualAscent>};
}

Method dual_decomposition_method() {
  return {.name = "dual-decomposition",
          .formula = "x = argmin f + ⟨v, A·⟩, y = argmin g − ⟨v, ·⟩, v ← v + t(Ax − y)",
          .hypotheses =
              "min f(x) + g(Ax), both strongly convex, and 0 < t < 2β = 2/(‖A‖²/μf + 1/μg), giving "
              "θ = t/2β in v; if g is only convex, or with dual-prox = 1, v ← prox(tg*)(v + tAx) with "
              "β = μf/‖A‖² and θ = 2β/(4β − t)",
          .roles = {{"f", Use::minimise, Need::strongly_convex},
                    {"A", Use::linear, Need::bounded},
                    {"g", Use::resolvent, Need::convex, Arity::one, true}},
          .laws = averaged_laws({"distance-rate"}),
          .rate = dual_gradient_rate,
          .make = make_encoding<DualDecomposition>};
}

}  // namespace firmly::detail
