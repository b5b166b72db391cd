#include <firmly/properties/rates/random_parts.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Rules are left out: they may iterate, and they use up the range that planting needs.
Recipe draw_plain_entry(Source& source, Index n) {
  for (;;) {
    if (const Entry& entry = source.pick(registry()); !entry.is_rule()) return draw_recipe(entry, source, n);
  }
}

Recipe draw_part(const Role& role, Source& source, Index n) {
  for (int attempts_left = 200;; --attempts_left) {
    Recipe recipe = draw_plain_entry(source, n);
    Subject subject = build(recipe);
    if (role.need == Need::nonexpansive &&
        !mismatch(Role{"A", Use::resolvent, Need::monotone}, subject.description())) {
      const Accuracy& range = subject.accuracy();
      recipe =
          Recipe{.entry = source.chance(0.7) ? "reflected-resolvent" : "resolvent",
                 .parts = {recipe},
                 .parameters = {{"step", std::clamp(source.positive(), range.min_step, range.max_step)}}};
      subject = build(recipe);
    }
    if (attempts_left == 0 ||
        (!mismatch(role, subject.description()) && subject.dimension().value_or(n) == n))
      return recipe;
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
    const Subject subject = build(instance[i]);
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
