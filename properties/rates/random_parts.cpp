#include <firmly/properties/rates/random_parts.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/map.hpp>

namespace firmly::detail {
namespace {

/// J(tA), which is ½-averaged, or 2J(tA) − I, which is nonexpansive.
Map resolvent_as_map(const Subject& subject, double step, bool reflected) {
  if (const auto lack = mismatch(Role{"A", Use::resolvent, Need::monotone}, subject.description()))
    throw UnsuitedInstance("a resolvent needs " + *lack);
  Accuracy accuracy = subject.accuracy();
  require(step >= accuracy.min_step && step <= accuracy.max_step, "{} takes steps in [{}, {}]; got {}",
          subject.name(), accuracy.min_step, accuracy.max_step, step);
  // Reflecting doubles the error, and ‖x‖ + ‖Jx‖ is at most twice ‖x‖ + ‖Rx‖.
  accuracy.relative *= (reflected ? 4 : 1) * (1 + step * accuracy.stiffness);
  accuracy.floor += step * accuracy.floor_per_step;
  const Oracle oracle = *view_as_operator(subject.description()).resolvent;
  return make_map({.name = subject.name(),
                   .dimension = subject.dimension(),
                   .apply =
                       [=](ConstVectorRef x, VectorRef out) {
                         subject.call(oracle, x, step, out);
                         if (reflected) out = 2 * out - x;
                       },
                   .claims = {.averaged = reflected ? 1 : 0.5},
                   .accuracy = accuracy});
}

Subject build_part(const Recipe& recipe) {
  const bool reflected = recipe.entry == "reflected-resolvent";
  if (!reflected && recipe.entry != "resolvent") return build(recipe);
  require(recipe.parts.size() == 1, "{} takes one entry; got {}", recipe.entry, recipe.parts.size());
  const Entry signature{.name = recipe.entry, .parameters = {{"step", "t > 0", 1}}};
  return resolvent_as_map(build(recipe.parts.front()), Arguments(signature, recipe).number("step"),
                          reflected);
}

bool fills_role(const Recipe& recipe, const Role& role, Index n) {
  try {
    const Subject subject = build_part(recipe);
    return !mismatch(role, subject.description()) && subject.dimension().value_or(n) == n;
  } catch (const UnsuitedInstance&) {
    return false;
  }
}

Recipe draw_part(const Role& role, Source& source, Index n) {
  for (int attempts_left = 100;; --attempts_left) {
    const Entry& entry = source.pick(registry());
    Recipe recipe = draw_recipe(entry, source, n);
    if (role.need == Need::nonexpansive && entry.kind != Kind::map) {
      recipe = Recipe{.entry = source.chance(0.7) ? "reflected-resolvent" : "resolvent",
                      .parts = {recipe},
                      .parameters = {{"step", source.positive()}}};
    }
    if (attempts_left == 0 || fills_role(recipe, role, n)) return recipe;
  }
}

}  // namespace

Instance draw_parts(const std::vector<Role>& roles, Source& source, Index n) {
  Instance instance;
  for (const Role& role : roles) instance.push_back(draw_part(role, source, n));
  return instance;
}

std::vector<Subject> build_parts(const std::vector<Role>& roles, const Instance& instance) {
  require(instance.size() == roles.size(), "the method has {} parts; got {}", roles.size(), instance.size());
  std::vector<Subject> subjects;
  std::optional<Index> dimension;
  for (std::size_t i = 0; i < roles.size(); ++i) {
    const Subject subject = build_part(instance[i]);
    Description description = subject.description();
    if (const auto lack = mismatch(roles[i], description))
      throw UnsuitedInstance("the method needs " + *lack);
    if (!dimension) dimension = description.dimension;
    if (description.dimension && description.dimension != dimension)
      throw UnsuitedInstance("the parts differ in dimension");
    description.accuracy.max_abs /= planting_headroom;
    subjects.push_back(subject.described_as(std::move(description)));
  }
  return subjects;
}

}  // namespace firmly::detail
