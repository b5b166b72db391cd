#include <firmly/properties/rates/sweep.hpp>
#include <firmly/theory/catalogue.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::detail {
namespace {

/// Forward–backward at step t multiplies one coordinate by 1 − t, and the other by 1 − t/4.
StepSweep sweep_of_a_quadratic() {
  static const Showcase showcase{.name = "quadratic"};
  const Vector zero = Vector::Zero(2);
  const Operator field =
      make_operator({.name = "diagonal",
                     .dimension = 2,
                     .apply = [](ConstVectorRef x, VectorRef out) { out << x[0], x[1] / 4; },
                     .claims = {.monotone = true, .cocoercive = 1}});
  const Planted planted{{2, {{"A", field}, {"B", l1_norm(0.0)}}}, {zero, {{"A", zero}, {"B", zero}}}};
  return sweep_steps({{&find_method("forward-backward"), &showcase, planted, Vector::Ones(2)}}).at(0);
}

TEST(StepSweeps, CountTheIterationsOfAClosedForm) {
  const StepSweep sweep = sweep_of_a_quadratic();
  EXPECT_EQ(sweep.limit, 2);
  EXPECT_THAT(sweep.values, testing::Contains(sweep.usual));
  EXPECT_GT(sweep.values.back(), sweep.limit);
  for (std::size_t i = 0; i < sweep.values.size(); ++i) {
    const double step = sweep.values[i];
    if (step >= 2) {
      EXPECT_EQ(sweep.outcomes[i], step == 2 ? "iteration-limit" : "diverged") << step;
      continue;
    }
    int k = 1;
    while (std::hypot(std::pow(1 - step, k), std::pow(1 - step / 4, k)) > 1e-6 * std::sqrt(2.0)) ++k;
    EXPECT_EQ(sweep.iterations[i], k) << step;
    EXPECT_EQ(sweep.outcomes[i], "converged") << step;
  }
}

TEST(StepSweeps, LeaveOutAStepThatHasNoEffect) {
  const RateOptions projections{.methods = {"douglas-rachford"}, .problems = {"two-lines"}, .iterations = 10};
  EXPECT_THAT(sweep_steps(stage_methods(projections)), testing::IsEmpty());
}

}  // namespace
}  // namespace firmly::detail
