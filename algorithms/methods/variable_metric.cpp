#include <firmly/algorithms/inner/inner_solver.hpp>
#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

/// x ← (M/t + B)⁻¹(M/t − A)x. In the variable M^½x it is forward–backward, and A is βλmin(M)-cocoercive.
class VariableMetric final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef x, VectorRef next) override {
    metric_.image(x, right_side_);
    forward_.forward(x, next);
    right_side_ = right_side_ / step_ - next;
    next = x;
    inner_.solve(right_side_, next);
  }

  double inner_error(double oracle_error) override { return inner_.error(oracle_error); }

 private:
  Guarantee theorem() const override {
    return {.averaged = 2 / (4 - step_ / cocoercive_),
            .metric = {.apply = [metric = metric_](ConstVectorRef x, VectorRef out) { metric.image(x, out); },
                       .norm = metric_.norm()}};
  }

  Operand metric_ = operand("M");
  bool splits_ = splitting().terms("B") > 0;
  Operand forward_ = splits_ ? operand("A") : Operand();
  Block x_ = add_block("x", "primal", dimension());
  double cocoercive_ = forward_.cocoercive() * least_eigenvalue(metric_.subject(), dimension());
  double step_ = splits_ ? tune_forward_step(cocoercive_, "M^(−½)AM^(−½)") : tune({.name = "step"});
  InnerSolver inner_{operand(splits_ ? "B" : "A"),
                     {.map = metric_, .weight = 1 / step_, .is_metric = true},
                     dimension(),
                     settings().inner_iterations};
  Vector right_side_ = Vector(dimension());
};

}  // namespace

Method variable_metric_proximal_point_method() {
  return {.name = "variable-metric-proximal-point",
          .formula = "x ← (M + tA)⁻¹Mx",
          .hypotheses =
              "A maximal monotone, M symmetric and positive definite, and t > 0, giving θ = ½ in the "
              "norm of M",
          .roles = {{"A", Use::minimise, Need::monotone}, {"M", Use::linear, Need::metric}},
          .laws = averaged_laws(),
          .make = make_encoding<VariableMetric>};
}

Method variable_metric_forward_backward_method() {
  return {.name = "variable-metric-forward-backward",
          .formula = "x ← (M + tB)⁻¹(M − tA)x",
          .hypotheses =
              "A β-cocoercive, B maximal monotone, M symmetric and positive definite, and "
              "0 < t‖M⁻¹‖ < 2β, giving θ = 2β/(4β − t‖M⁻¹‖) in the norm of M",
          .roles = {{"A", Use::forward, Need::cocoercive},
                    {"B", Use::minimise, Need::monotone},
                    {"M", Use::linear, Need::metric}},
          .laws = averaged_laws(),
          .make = make_encoding<VariableMetric>};
}

}  // namespace firmly::detail
