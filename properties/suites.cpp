#include <firmly/properties/suites.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Claims depend on the parameters (a box may be a cone), so a law is skipped only if none of so many
/// instances suits.
constexpr int surveyed_instances = 64;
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

}  // namespace

std::vector<Property> properties_of(const Subject& subject) {
  std::vector<Property> properties;
  for (const Law& law : laws()) {
    if (!law.concerns(subject.kind())) continue;
    Property& property = properties.emplace_back(to_property(law, subject.name(), {subject.description()}));
    property.build = [subject](const Instance& /*none*/) { return std::vector{subject}; };
  }
  if (subject.description().out_of_process) {
    // A call to a program takes a hundred times as long, so the more laws apply, the fewer cases each gets.
    double total = 0;
    for (const Property& property : properties) total += property.skipped.empty() ? property.effort : 0;
    for (Property& property : properties) property.effort *= std::min(1.0, effort_for_a_program / total);
  }
  return properties;
}

std::vector<Description> survey(const Entry& entry) {
  SeededSource source(0);
  std::vector<Description> samples;
  samples.reserve(surveyed_instances);
  for (int i = 0; i < surveyed_instances; ++i)
    samples.push_back(build(draw_recipe(entry, source, 1 + i % 4)).description());
  return samples;
}

std::vector<Property> properties_of(const Entry& entry) {
  const std::vector<Description> samples = survey(entry);
  std::vector<Property> properties;
  for (const Law& law : laws()) {
    if (!law.concerns(entry.kind)) continue;
    Property& property = properties.emplace_back(to_property(law, entry.name, samples));
    property.draw = [&entry](Source& random, Index n) { return Instance{draw_recipe(entry, random, n)}; };
    property.build = [&law](const Instance& instance) {
      require(instance.size() == 1, "{} takes one subject", law.name);
      std::vector subjects{build(instance[0])};
      const std::string obstacle =
          law.concerns(subjects[0].kind()) ? law.obstacle(subjects[0].description()) : "needs another kind";
      if (!obstacle.empty()) throw UnsuitedInstance(law.name + " " + obstacle);
      return subjects;
    };
  }
  return properties;
}

}  // namespace firmly::detail
