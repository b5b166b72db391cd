#include <firmly/properties/subjects/reference.hpp>
#include <firmly/properties/suites.hpp>
#include <firmly/properties/traces/map_runs.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Claims depend on the parameters (a box may be a cone), so a law is skipped only if none of so many
/// instances suits.
constexpr int surveyed_instances = 64;
constexpr Index largest_composition = 10;
constexpr double effort_for_a_program = 7;

/// The law on the first subject of an instance. `samples` are descriptions of what that subject may be.
Property to_property(const Law& law, const std::string& name, const std::vector<Description>& samples) {
  Property property{.subject = name,
                    .law = law.name,
                    .statement = law.statement,
                    .inputs = law.inputs,
                    .check = [check = law.check](std::span<const Probe> subjects,
                                                 const Case& c) { return check(subjects[0], c); },
                    .effort = law.effort,
                    .refers_failures = law.name != "finite-output"};
  if (law.aim != nullptr)
    property.aim = [aim = law.aim](std::span<const Probe> subjects, Case& c) { aim(subjects[0], c); };
  if (std::ranges::none_of(samples,
                           [&](const Description& sample) { return law.obstacle(sample).empty(); })) {
    property.skipped = law.obstacle(samples.front());
  }

  // Inputs that no oracle would read are not drawn, and do not clutter the counterexample.
  const auto some_has = [&](const auto& wanted) {
    return std::ranges::any_of(samples, [&](const Description& sample) {
      return std::ranges::any_of(oracles_of(sample.kind), [&](Oracle oracle) {
        return sample.oracles.contains(oracle) && wanted(oracle);
      });
    });
  };
  if (!some_has([](Oracle oracle) { return oracle == Oracle::adjoint; })) property.inputs.drop(&Case::v);
  if (!some_has(takes_step)) {
    property.inputs.drop(&Case::step);
    property.inputs.drop(&Case::other_step);
  }
  return property;
}

/// Throws UnsuitedInstance if the law cannot run on the subject.
Subject suited(const Law& law, Subject subject) {
  const std::string obstacle =
      law.concerns(subject.kind()) ? law.obstacle(subject.description()) : "needs another kind";
  if (!obstacle.empty()) throw UnsuitedInstance(law.name + " " + obstacle);
  return subject;
}

Target drawn_target(std::string name, std::function<Recipe(Source&, Index)> draw) {
  Target target{.name = std::move(name), .draw = std::move(draw), .build = [](const Instance& instance) {
                  require(instance.size() == 1, "the instance must be one expression; got {}",
                          instance.size());
                  return build(instance[0]);
                }};
  SeededSource source(0);
  target.samples.reserve(surveyed_instances);
  for (int i = 0; i < surveyed_instances; ++i)
    target.samples.push_back(build(target.draw(source, 1 + i % 4)).description());
  return target;
}

}  // namespace

Target target_of(const Subject& subject, const std::optional<Subject>& reference) {
  if (reference) require_comparable(subject.description(), reference->description());
  return {.name = subject.name(),
          .samples = {subject.description()},
          .build = [subject](const Instance& /*none*/) { return subject; },
          .reference = reference};
}

Target target_of(const Entry& entry) {
  return drawn_target(entry.name,
                      [&entry](Source& source, Index n) { return draw_recipe(entry, source, n); });
}

std::vector<Target> catalogue_targets(const std::vector<std::string>& patterns) {
  const auto wanted = [&](const std::string& name) {
    return patterns.empty() || matches_any(patterns, name);
  };
  std::vector<Target> targets;
  for (const Entry& entry : registry()) {
    if (wanted(entry.name)) targets.push_back(target_of(entry));
  }
  return targets;
}

std::string composition_name(Kind kind) { return fmt::format("composed-{}", to_string(kind)); }

std::optional<Target> composition_target(Kind kind) {
  std::vector<const Entry*> rules;
  for (const Entry& entry : registry()) {
    if (entry.kind == kind && entry.is_rule()) rules.push_back(&entry);
  }
  if (rules.empty()) return std::nullopt;
  return drawn_target(composition_name(kind), [rules](Source& source, Index n) {
    const Entry& rule = *source.pick(rules);
    return draw_recipe(rule, source, std::min(n, largest_composition),
                       static_cast<int>(source.integer(2, 3)));
  });
}

RunOptions on_threads_for(const std::vector<Target>& targets, RunOptions options) {
  if (std::ranges::any_of(targets, [](const Target& target) { return !target.draw; })) options.jobs = 1;
  return options;
}

std::vector<Property> properties_of(const Target& target) {
  std::vector<Property> properties;
  std::vector<const Law*> all;
  all.reserve(laws().size() + 1);
  for (const Law& law : laws()) all.push_back(&law);
  // The catalogue's maps are iterated under the laws of methods.
  if (!target.draw) all.push_back(&short_run_law());
  for (const Law* known : all) {
    const Law& law = *known;
    if (!law.concerns(target.samples.front().kind)) continue;
    Property& property = properties.emplace_back(to_property(law, target.name, target.samples));
    if (target.draw)
      property.draw = [draw = target.draw](Source& source, Index n) { return Instance{draw(source, n)}; };
    property.build = [&law, build = target.build](const Instance& instance) {
      return std::vector{suited(law, build(instance))};
    };
  }
  if (target.reference) {
    // After a crash or a NaN, nothing tells more than a plain difference from the reference.
    Property agreement = reference_property(target.samples.front(), target.reference->description());
    agreement.build = [pair = std::vector{target.build({}), *target.reference}](const Instance& /*none*/) {
      return pair;
    };
    properties.insert(properties.begin() + 1, std::move(agreement));
  }
  if (target.samples.front().out_of_process) {
    // A call to a program takes a hundred times as long, so the more laws apply, the fewer cases each gets.
    double total = 0;
    for (const Property& property : properties) total += property.skipped.empty() ? property.effort : 0;
    for (Property& property : properties) property.effort *= std::min(1.0, effort_for_a_program / total);
  }
  return properties;
}

}  // namespace firmly::detail
