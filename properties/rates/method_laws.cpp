#include <firmly/properties/rates/bounded_run.hpp>
#include <firmly/properties/rates/kkt_residual.hpp>
#include <firmly/properties/rates/method_laws.hpp>
#include <firmly/properties/rates/random_parts.hpp>
#include <firmly/theory/names.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

constexpr std::int64_t steps_of_a_case = 40;

Comparison bound_holds(const Method& method, std::string_view law, std::span<const Probe> probes,
                       const Case& c) {
  Splitting splitting{.dimension = c.x.size()};
  for (std::size_t i = 0; i < probes.size(); ++i) {
    Description trusted = probes[i].subject().description();
    trusted.accuracy = probes[i].accuracy();
    trusted.accuracy.max_abs *= planting_headroom;
    splitting.parts.push_back({method.roles[i].part, probes[i].subject().described_as(std::move(trusted))});
  }
  const Planted planted = plant(std::move(splitting), c.y.value(), c.z.value());
  const auto choose = [&](const Tunable& tunable) {
    if (tunable.limit > probes.front().accuracy().max_step) return std::min(c.step, tunable.limit / 2);
    const double value = (1 - c.weight) * tunable.limit;
    return tunable.admits(value) ? value : std::nextafter(tunable.limit, 0);
  };
  BoundedRun run(method, planted, {.choose = choose});
  std::int64_t last = 0;
  Comparison all =
      run.check(law, c.x.value(), steps_of_a_case, [&](const BoundReading& now) { last = now.iterations; });

  const Probe& shown = probes.front();
  shown.show("x*", Point(planted.optimum.x));
  for (const Tunable& tunable : run.encoding().tunables())
    shown.show("chosen " + tunable.name, tunable.value);
  shown.show("k", static_cast<double>(last));
  return all;
}

}  // namespace

const std::vector<MethodLaw>& method_laws() {
  static const std::vector<MethodLaw> all{
      {.name = "km-rate",
       .statement = "‖zₖ − zₖ₋₁‖² ≤ θ‖z₀ − z*‖²/(k(1 − θ))",
       .needs = "a method whose step is θ-averaged, θ < 1; norms are in its metric",
       .quantity = "squared step ‖zₖ − zₖ₋₁‖²"},
      {.name = "objective-rate",
       .statement = "F(xₖ) − F(x*) ≤ 2‖x₀ − x*‖²/(t(k + 1)²)",
       .needs = "an accelerated method, on parts that have values",
       .quantity = "objective gap F(xₖ) − F(x*)"},
      {.name = "kkt-residual",
       .statement = "the KKT residuals and the gap vanish at a solution, and not away from it",
       .needs = "a problem class"}};
  return all;
}

const MethodLaw& find_method_law(std::string_view name) {
  const auto found = std::ranges::find(method_laws(), name, &MethodLaw::name);
  if (found == method_laws().end())
    throw std::invalid_argument(unknown_name("law", name, names_of(method_laws())));
  return *found;
}

std::vector<Listing> method_listings() {
  std::vector<Listing> rows;
  for (const MethodLaw& law : method_laws())
    rows.push_back({"law", law.name, law.statement, {{"needs", law.needs}}});
  for (const Method& method : methods()) {
    Listing row{"method", method.name, method.formula, {{"hypotheses", method.hypotheses}}};
    for (const Role& role : method.roles) row.details.push_back({"part", to_string(role)});
    row.details.push_back({"laws", fmt::format("{}", fmt::join(method.laws, ", "))});
    rows.push_back(std::move(row));
  }
  for (const ProblemClass& problem : problem_classes())
    rows.push_back({"problem", problem.name, problem.formula, {{"dual", problem.dual}}});
  return rows;
}

Property bound_property(const Method& method, std::string_view law) {
  const MethodLaw& known = find_method_law(law);
  return {
      .subject = method.name,
      .law = known.name,
      .statement = known.statement,
      .inputs = "x y z step weight",
      .check = [method, name = known.name](std::span<const Probe> probes,
                                           const Case& c) { return bound_holds(method, name, probes, c); },
      .draw = [roles = method.roles](Source& source, Index n) { return draw_parts(roles, source, n); },
      .build = [roles = method.roles](const Instance& instance) { return build_parts(roles, instance); },
      .effort = 3};
}

std::vector<Property> method_properties() {
  std::vector<Property> properties;
  for (const Method& method : methods()) {
    for (const std::string& law : method.laws) properties.push_back(bound_property(method, law));
  }
  properties.push_back(lasso_kkt_property());
  return properties;
}

}  // namespace firmly::detail
