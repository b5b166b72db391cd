// No guarantee of a method lies below its exact worst case.

#include <firmly/properties/worst_case/requests.hpp>

#include <fmt/format.h>
#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

using Reader = std::function<void(const Laboratory&, Observable&)>;

/// The greatest of an expression that a theorem says is never positive. The squared radius is added and taken
/// off again, since a worst case of 0 has no relative accuracy.
double worst_excess(Experiment experiment, std::int64_t steps, bool has_two_starts, const Reader& excess) {
  experiment.steps = steps;
  experiment.gauge = {.read =
                          [&](const Laboratory& lab) {
                            Observable sum;
                            const Course& run = lab.courses[0];
                            lab.add_square(sum, run.states[0] - (has_two_starts ? lab.courses[1].states[0]
                                                                                : run.fixed_start));
                            excess(lab, sum);
                            return std::vector{sum};
                          },
                      .has_two_starts = has_two_starts};
  return analyse(experiment, {.is_thorough = false}).bound - 1;
}

/// Adds a quadratic form of some states, which treats all coordinates alike, by polarising it on their
/// blocks.
void add_form(Observable& sum, const Vector& states, Index n, double weight,
              const std::function<double(const Vector&)>& form) {
  for (Index i = 0; i < states.size(); i += n) {
    for (Index j = 0; j < states.size(); j += n) {
      const Vector a = Vector::Unit(states.size(), i);
      const Vector b = Vector::Unit(states.size(), j);
      sum.products.emplace_back(states.segment(i, n),
                                weight * (form(a + b) - form(a - b)) / 4 * states.segment(j, n));
    }
  }
}

Reader averagedness(double theta) {
  return [theta](const Laboratory& lab, Observable& sum) {
    const Vector before = lab.courses[0].states[0] - lab.courses[1].states[0];
    const Vector after = lab.courses[0].states[1] - lab.courses[1].states[1];
    lab.add_square(sum, after, theta);
    lab.add_square(sum, before - after, 1 - theta);
    lab.add_square(sum, before, -theta);
  };
}

void descent(const Laboratory& lab, Observable& sum) {
  lab.add_gap(sum, lab.courses[0].decode(lab.courses[0].states[2]));
  lab.add_gap(sum, lab.courses[0].decode(lab.courses[0].states[1]), -1);
}

Reader lyapunov_descent(double boast) {
  return [boast](const Laboratory& lab, Observable& sum) {
    const Course& run = lab.courses[0];
    const Lyapunov& theorem = *run.guarantee.lyapunov;
    const Index size = run.fixed_point.size();
    Vector both(2 * size);
    both << run.states[1] - run.fixed_point, run.states[2] - run.fixed_point;
    add_form(sum, both, lab.scene.dimension(), 1, [&](const Vector& z) {
      return theorem.energy(z.tail(size)) +
             boast * theorem.weight * theorem.progress(z.head(size), z.tail(size)) -
             theorem.energy(z.head(size));
    });
  };
}

/// The weakest classes that the roles admit, or with `strong`, ones that bring out the linear rates.
std::vector<std::string> assumptions_for(const Method& method, bool strong) {
  std::vector<std::string> words;
  for (const Role& role : method.roles) {
    const auto claim = [&](const char* text) { words.push_back(role.part + "." + text); };
    if (role.use == Use::subgradient) {
      claim("lipschitz=2");
    } else if (!strong || role.need == Need::convex_set) {
      if (!role.is_required() && role.use != Use::linear)
        claim(role.need == Need::monotone ? "monotone" : "convex");
    } else if (role.use == Use::linear) {
      if (!role.on_image) claim("norm=1.5");
    } else if (role.need == Need::nonexpansive || role.need == Need::averaged) {
      claim("lipschitz=0.8");
    } else {
      claim("smooth=2"), claim("strongly_convex=0.3");
    }
  }
  return words;
}

Guarantee guarantee_in(const Experiment& experiment) {
  Tracer trace(experiment.code, Pinning::origin, 64, 64);
  return conduct(experiment, trace, trace.scene()).guarantee;
}

/// Returns how many statements it has checked.
int hold_to_worst_cases(const Method& method, const std::vector<std::string>& assume, double share) {
  const auto choose = [share](const Tunable& tunable) {
    const bool is_free = share > 0 && tunable.range != Tunable::Range::off_or_on;
    return !is_free ? tunable.usual
                    : (std::isfinite(tunable.limit) ? share * tunable.limit : 4 * share * tunable.usual);
  };
  Experiment experiment{code_of(method, classes_for(method, assume, false), {.choose = choose}),
                        find_gauge("step")};
  const Guarantee guarantee = guarantee_in(experiment);
  SCOPED_TRACE(fmt::format("{} with {} at the share {}", method.name, fmt::join(assume, " "), share));
  int checked = 0;
  const auto expect_none = [&](double excess, std::string_view what) {
    EXPECT_LE(excess, 1e-5) << what;
    ++checked;
  };
  if (guarantee.averaged)
    expect_none(worst_excess(experiment, 1, true, averagedness(*guarantee.averaged)), "θ");
  if (guarantee.descends) expect_none(worst_excess(experiment, 2, false, descent), "descent");
  if (guarantee.lyapunov) expect_none(worst_excess(experiment, 2, false, lyapunov_descent(1)), "Lyapunov");
  std::vector<std::string> measures;
  if (guarantee.contraction) measures.emplace_back("contraction");
  for (const Bound& bound : guarantee.bounds) measures.emplace_back(gauge_name(bound.measure));
  for (const std::string& measure : measures) {
    for (const std::int64_t steps : {1, 3}) {
      experiment.gauge = find_gauge(measure);
      experiment.steps = steps;
      const WorstCase worst = analyse(experiment, {.is_thorough = false});
      expect_none(worst.bound / worst.proved.value_or(0) - 1,
                  fmt::format("{} after {}: {}", measure, steps, worst.reason));
    }
  }
  return checked;
}

class GuaranteeOf : public testing::TestWithParam<std::string> {};

TEST_P(GuaranteeOf, IsNotBelowItsWorstCase) {
  const Method& method = find_method(GetParam());
  int checked = 0;
  for (const bool strong : {false, true}) {
    for (const double share : {0.0, 0.2, 0.9})
      checked += hold_to_worst_cases(method, assumptions_for(method, strong), share);
  }
  EXPECT_GE(checked, 6);
}

std::vector<std::string> traceable_methods() {
  std::vector<std::string> names;
  for (const Method& method : methods()) {
    const bool is_refused =
        method.name == "anderson" || method.name == "augmented-lagrangian" || method.role("M") != nullptr;
    if (!is_refused) names.push_back(method.name);
  }
  return names;
}

INSTANTIATE_TEST_SUITE_P(Methods, GuaranteeOf, testing::ValuesIn(traceable_methods()), [](const auto& each) {
  std::string name = each.param;
  std::ranges::replace(name, '-', '_');
  return name;
});

TEST(Guarantees, ThatAreOnePerCentTooGoodAreSeen) {
  const auto experiment = [](const char* method) { return experiment_for(method, {1, "step"}); };
  EXPECT_GT(worst_excess(experiment("forward-backward"), 1, true, averagedness(0.99 * 2 / 3)), 1e-3);
  EXPECT_GT(worst_excess(experiment("forward-backward-forward"), 2, false, lyapunov_descent(1.01)), 1e-4);
}

}  // namespace
}  // namespace firmly::detail
