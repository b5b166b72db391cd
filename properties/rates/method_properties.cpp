#include <firmly/properties/rates/bounded_run.hpp>
#include <firmly/properties/rates/equivalences.hpp>
#include <firmly/properties/rates/method_laws.hpp>
#include <firmly/properties/rates/method_properties.hpp>
#include <firmly/properties/rates/random_parts.hpp>
#include <firmly/properties/sampling/examiner.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace firmly::detail {
namespace {

bool has_inner_solve(const Method& method) {
  return std::ranges::count(method.roles, Use::minimise, &Role::use) > 0;
}

std::optional<Planted> plant_case(const Method& method, std::span<const Probe> probes, const Case& c) {
  Splitting splitting = splitting_of(method.roles, probes, c.x.size());
  if (method.takes_inequalities && c.other_step > 1) splitting.inequalities = (splitting.rows() + 1) / 2;
  try {
    return plant_for(method, std::move(splitting), {c.y.value(), c.z.value(), c.v.value()});
  } catch (const std::invalid_argument&) {
    return std::nullopt;  // The shifts would leave the range of a part.
  }
}

Comparison law_holds(const Method& method, const MethodLaw& law, std::span<const Probe> probes,
                     const Case& c) {
  const std::optional<Planted> planted = plant_case(method, probes, c);
  if (!planted) return {};
  BoundedRun run(method, *planted, settings_of(c));
  const Comparison all = law.read != nullptr
                             ? run.check(law.name, c.x.value(), has_inner_solve(method) ? 12 : 40)
                             : run.check_encoding(c.x.value());
  const Probe& shown = probes.front();
  if (!shown.careful()) return all;
  shown.show("x*", Point(planted->optimum.x));
  if (planted->optimum.multipliers.size() > 0) shown.show("v*", Point(planted->optimum.multipliers));
  for (const Tunable& tunable : run.encoding().tunables())
    shown.show("chosen " + tunable.name, tunable.value);
  if (law.read != nullptr) shown.show("k", static_cast<double>(run.steps_checked()));
  return all;
}

Wish wish_for(const Method& method, std::string_view law) {
  if (law.starts_with("objective")) {
    return [](const Role& role, const Subject& part) {
      return part.has(Oracle::value) || (part.kind() == Kind::set && role.use == Use::resolvent);
    };
  }
  if (law == "distance-rate")
    return [](const Role& role, const Subject& part) {
      return role.part != "f" || part.claims().strongly_convex;
    };
  if (law != "linear-rate") return {};
  return [first = method.roles.front().part, is_alone = method.roles.size() == 1](const Role& role,
                                                                                  const Subject& part) {
    const OperatorView view = view_with_implied_constants(part.description());
    if (part.kind() == Kind::map) return view.lipschitz.value_or(1) < 1;
    return role.part != first || (view.strongly_monotone > 0 && (is_alone || view.lipschitz));
  };
}

bool has_multipliers(const Method& method) {
  return method.goal == Goal::smooth_constraints ||
         std::ranges::count(method.roles, Need::bounded, &Role::need) > 0;
}

Property law_property(const Method& method, const MethodLaw& law) {
  return {
      .subject = method.name,
      .law = law.name,
      .statement = law.statement_for(method),
      .inputs = has_multipliers(method) ? "x y z v step other_step weight" : "x y z step other_step weight",
      .check = [method, &law](std::span<const Probe> probes,
                              const Case& c) { return law_holds(method, law, probes, c); },
      .draw = [roles = method.roles, wish = wish_for(method, law.name)](
                  Source& source, Index n) { return draw_parts(roles, source, n, wish); },
      .build = [roles = method.roles](const Instance& instance) { return build_parts(roles, instance); },
      .effort = has_inner_solve(method) ? 0.6 : std::max(1.0, 4 / static_cast<double>(method.laws.size()))};
}

/// A claim may depend on the parts and the settings, so the law's own generator looks for one that makes it.
bool is_ever_claimed(const Method& method, const MethodLaw& law, Property survey) {
  constexpr std::int64_t surveyed_cases = 256;
  survey.check = [&](std::span<const Probe> probes, const Case& c) {
    const std::optional<Planted> planted = plant_case(method, probes, c);
    if (!planted) return Comparison();
    const BoundedRun run(method, *planted, settings_of(c));
    return law.applies == nullptr || run.applies(law.name) ? Comparison::failure("claimed") : Comparison();
  };
  return finds_violation(survey, 0, surveyed_cases, {});
}

std::string claim_needed_for(std::string_view law) {
  if (law == "linear-rate") return "contraction, below 1";
  if (law == "objective-descent") return "descends, on functions and sets alone";
  if (law == "objective-rate") return "objective_rate, on functions and sets alone";
  return law.ends_with("monotonicity") ? "averaged" : "averaged, below 1";
}

}  // namespace

std::vector<Listing> method_listings() {
  std::vector<Listing> rows;
  for (const MethodLaw& law : method_laws())
    rows.push_back({"law", law.name, law.statement, {{"needs", law.needs}}});
  for (const Method& method : methods()) {
    Listing row{"method", method.name, method.formula, {{"hypotheses", method.hypotheses}}};
    for (const Role& role : method.roles) row.details.push_back({"part", to_string(role)});
    if (!method.rate.empty()) row.details.push_back({"bound", method.rate});
    if (const auto equivalence = equivalence_property(method))
      row.details.push_back({"equivalence", equivalence->statement});
    row.details.push_back({"laws", fmt::format("{}", fmt::join(method.laws, ", "))});
    rows.push_back(std::move(row));
  }
  return rows;
}

std::vector<Property> properties_of(const Method& method) {
  std::vector<Property> properties;
  properties.reserve(method.laws.size() + 1);
  for (const std::string& law : method.laws) properties.push_back(law_property(method, find_method_law(law)));
  if (auto equivalence = equivalence_property(method)) properties.push_back(std::move(*equivalence));
  return properties;
}

std::vector<Property> own_method_properties(const Method& method) {
  std::vector<Property> properties;
  for (const std::string& name : method.laws) {
    const MethodLaw& law = find_method_law(name);
    Property& property = properties.emplace_back(law_property(method, law));
    if (!is_ever_claimed(method, law, property) && law.applies != nullptr)
      property.skipped = "needs the claim " + claim_needed_for(name);
    property.check = [check = std::move(property.check)](std::span<const Probe> probes, const Case& c) {
      try {
        return check(probes, c);
      } catch (const std::exception& error) {
        return Comparison::failure(error.what());
      }
    };
  }
  return properties;
}

std::vector<Property> method_properties() {
  std::vector<Property> properties;
  for (const Method& method : methods())
    std::ranges::move(properties_of(method), std::back_inserter(properties));
  return properties;
}

}  // namespace firmly::detail
