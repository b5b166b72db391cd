#include <firmly/properties/rates/method_laws.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

using enum RunView::When;

BoundReading fejer_monotonicity(RunView& run, std::string_view /*law*/) {
  return {run.steps(), run.distance(now, 2) + run.inverse_odds() * run.step(2), run.distance(before, 2)};
}

BoundReading residual_monotonicity(RunView& run, std::string_view /*law*/) {
  const Real step = run.step(2);
  return {run.steps(), step, std::exchange(run.memory, step).value_or(Real::unknown())};
}

BoundReading residual_summability(RunView& run, std::string_view /*law*/) {
  const Real sum = run.memory.value_or(0) + run.step(2 * run.k());
  run.memory = sum;
  return {run.steps(), sum, run.odds() * run.distance(start, 1)};
}

BoundReading objective_descent(RunView& run, std::string_view /*law*/) {
  return {run.steps(), run.function_gap(now), run.function_gap(before)};
}

Real lyapunov_weight(const RunView& run) {
  return {run.guarantee().lyapunov.value_or(Lyapunov()).weight, 4 * ulp};
}

/// An energy that turned negative could fall for ever.
BoundReading lyapunov_descent(RunView& run, std::string_view /*law*/) {
  return {run.steps(), abs(run.energy(now, 2)) + lyapunov_weight(run) * run.progress(),
          run.energy(before, 2)};
}

/// The least value so far. One that is unknown might have been the least.
Real keep_least(RunView& run, Real value) {
  const Real least = run.memory.value_or(value);
  const Real kept = least.is_finite() && value.is_finite()
                        ? Real(std::min(least.value, value.value), std::max(least.radius, value.radius))
                        : Real::unknown();
  run.memory = kept;
  return kept;
}

/// A value below the least one shows a point outside the set, and counts against the bound by its size.
Real best_gap(RunView& run) {
  const Real gap = run.gap_of_functions(before);
  const Real best = keep_least(run, gap);
  return gap.value < -gap.radius ? -gap : best;
}

BoundReading lyapunov_rate(RunView& run, std::string_view /*law*/) {
  return {run.steps(), keep_least(run, run.progress()),
          (run.energy(start, 2) + Real(0, 8 * run.drift())) / (lyapunov_weight(run) * run.k())};
}

/// The rounding of θ or of a factor q counts more as θ nears 1 and as k grows.
Real rounded(double factor, double k) { return {factor, (8 * k * ulp + 1e-10) * factor}; }

BoundReading stated_bound(RunView& run, std::string_view law) {
  const Bound& bound = *std::ranges::find(run.guarantee().bounds, law, &Bound::law);
  const double k = run.k();
  const Real factor = rounded(bound.factor(run.steps()), k);
  switch (bound.measure) {
    case Measure::step:
      return {run.steps(), run.step(2 * k), factor * run.distance(start, 1)};
    case Measure::distance:
      return {run.steps(), run.distance(now, k + 1), factor * run.distance(start, 1)};
    case Measure::error:
      return {run.steps(), run.answer_error(), factor * run.distance(start, k * (k + 1))};
    case Measure::function_gap:
      // Under momentum the error of step i weighs like a move of the start by 2i times as much.
      return {run.steps(), run.function_gap(now), factor * run.distance(start, k * (k + 1))};
    case Measure::best_function_gap:
      return {run.steps(), best_gap(run),
              factor * (run.distance(start, 1) + Real(0, run.drift())) +
                  rounded(bound.slope_factor(run.steps()), k) * square(run.longest_slope())};
    case Measure::extrapolation:
      return {run.steps(), run.miss_of_map(before), factor * run.distance(start, 1)};
    case Measure::residual:
      return {run.steps(), run.miss_of_map(now), factor * run.distance(start, 1)};
    case Measure::best_residual:
      break;
  }
  return {run.steps(), keep_least(run, run.miss_of_map(now)), factor * run.distance(start, k + 1)};
}

bool is_nonexpansive(const Guarantee& guarantee, std::string_view /*law*/) {
  return guarantee.averaged.has_value();
}
bool is_averaged(const Guarantee& guarantee, std::string_view /*law*/) {
  return guarantee.averaged.value_or(1) < 1;
}
bool descends(const Guarantee& guarantee, std::string_view /*law*/) { return guarantee.descends; }
bool has_lyapunov(const Guarantee& guarantee, std::string_view /*law*/) {
  return guarantee.lyapunov.has_value();
}
bool states_bound(const Guarantee& guarantee, std::string_view law) {
  return std::ranges::count(guarantee.bounds, law, &Bound::law) > 0;
}

MethodLaw rate_law(MethodLaw law) {
  law.is_rate = true;
  law.applies = states_bound;
  law.read = stated_bound;
  return law;
}

constexpr auto averaged_step = "a method whose step is θ-averaged, θ < 1; norms are in its metric";

}  // namespace

const std::vector<MethodLaw>& method_laws() {
  static const std::vector<MethodLaw> all{
      {.name = "fixed-point-encoding",
       .statement = "a solution encodes to a fixed point z*, and every fixed point decodes to a solution",
       .needs = "a method whose step does not depend on a choice of subgradient"},
      {.name = "fejer-monotonicity",
       .statement = "‖zₖ − z*‖² + ((1 − θ)/θ)‖zₖ − zₖ₋₁‖² ≤ ‖zₖ₋₁ − z*‖²",
       .needs = "a method whose step is θ-averaged, θ ≤ 1; norms are in its metric",
       .applies = is_nonexpansive,
       .read = fejer_monotonicity},
      {.name = "residual-monotonicity",
       .statement = "‖zₖ − zₖ₋₁‖² ≤ ‖zₖ₋₁ − zₖ₋₂‖²",
       .needs = "a method whose step is nonexpansive in its metric",
       .applies = is_nonexpansive,
       .read = residual_monotonicity},
      {.name = "residual-summability",
       .statement = "Σ‖zₖ − zₖ₋₁‖² ≤ (θ/(1 − θ))‖z₀ − z*‖²",
       .needs = averaged_step,
       .applies = is_averaged,
       .read = residual_summability},
      rate_law({.name = "km-rate",
                .statement = "‖zₖ − zₖ₋₁‖² ≤ θ‖z₀ − z*‖²/(k(1 − θ))",
                .needs = averaged_step,
                .quantity = "squared step ‖zₖ − zₖ₋₁‖²"}),
      rate_law({.name = "linear-rate",
                .statement = "‖zₖ − z*‖² ≤ q²ᵏ‖z₀ − z*‖²",
                .needs = "a method whose step is a contraction with the factor q",
                .quantity = "squared distance ‖zₖ − z*‖²"}),
      {.name = "objective-descent",
       .statement = "F(xₖ) − F(x*) ≤ F(xₖ₋₁) − F(x*)",
       .needs = "gradient, proximal or proximal gradient steps, on parts that have values",
       .applies = descends,
       .read = objective_descent},
      rate_law({.name = "objective-rate",
                .statement = "F(xₖ) − F(x*) ≤ cₖ‖x₀ − x*‖², with the method's own cₖ",
                .needs = "a method with such a bound, on parts that have values",
                .quantity = "objective gap F(xₖ) − F(x*)",
                .is_specific = true}),
      rate_law({.name = "residual-rate",
                .statement = "‖zₖ − Tzₖ‖² ≤ cₖ‖z₀ − z*‖², with the method's own cₖ",
                .needs = "an anchored or extrapolated iteration of a map",
                .quantity = "squared residual ‖zₖ − Tzₖ‖²",
                .is_specific = true}),
      rate_law({.name = "distance-rate",
                .statement = "‖xₖ − x*‖² ≤ cₖ‖z₀ − z*‖², with the method's own cₖ",
                .needs = "a dual method for a strongly convex problem",
                .quantity = "squared error ‖xₖ − x*‖²",
                .is_specific = true}),
      {.name = "safeguarded-step",
       .statement = "‖zₖ − Tzₖ₋₁‖² ≤ D² ≤ (2θ·radius)²‖z₀ − z*‖²",
       .needs = "an extrapolated iteration of a map",
       .applies = states_bound,
       .read = stated_bound},
      {.name = "lyapunov-descent",
       .statement = "Vₖ + c·Pₖ ≤ Vₖ₋₁, for the method's own energy V and progress P",
       .needs = "a method for an operator that is only monotone and Lipschitz",
       .is_specific = true,
       .applies = has_lyapunov,
       .read = lyapunov_descent},
      {.name = "lyapunov-rate",
       .statement = "min Pⱼ ≤ V₀/ck over j ≤ k, where Vₖ + c·Pₖ ≤ Vₖ₋₁ is the method's Lyapunov inequality",
       .needs = "a method for an operator that is only monotone and Lipschitz",
       .quantity = "least squared move Pⱼ so far",
       .is_rate = true,
       .applies = has_lyapunov,
       .read = lyapunov_rate},
      {.name = "method-equivalence",
       .statement = "two methods that theory identifies give the same iterates",
       .needs = "a method that is another in disguise"}};
  return all;
}

const MethodLaw& find_method_law(std::string_view name) {
  const auto found = std::ranges::find(method_laws(), name, &MethodLaw::name);
  if (found == method_laws().end())
    throw std::invalid_argument(unknown_name("law", name, names_of(method_laws())));
  return *found;
}

}  // namespace firmly::detail
