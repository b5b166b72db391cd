#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>

namespace firmly {
namespace detail {

#define FIRMLY_ENTRY(name) Entry name##_entry();
#include <firmly/theory/catalogue/entries.inc>
#undef FIRMLY_ENTRY

const std::vector<Entry>& registry() {
  // NOLINTNEXTLINE(misc-static-initialization-cycle): a rule looks up other entries only when it is drawn
  static const std::vector<Entry> entries{
#define FIRMLY_ENTRY(name) name##_entry(),
#include <firmly/theory/catalogue/entries.inc>
#undef FIRMLY_ENTRY
  };
  return entries;
}

const Entry& find_entry(std::string_view name) {
  const auto found = std::ranges::find(registry(), name, &Entry::name);
  if (found == registry().end())
    throw std::invalid_argument(unknown_name("entry", name, names_of(registry())));
  return *found;
}

Subject build(const Recipe& recipe) {
  const Entry& entry = find_entry(recipe.entry);
  require(entry.is_rule() || recipe.parts.empty(), "{} takes only named parameters", entry.name);
  return entry.make(Arguments(entry, recipe));
}

std::vector<Subject> Arguments::parts(std::size_t least, std::size_t most) const {
  const std::size_t count = recipe_.parts.size();
  require(count >= least && count <= most, "{} takes {}; got {} parts", entry_.name, entry_.parts, count);
  std::vector<Subject> built;
  built.reserve(count);
  for (const Recipe& part : recipe_.parts) built.push_back(build(part));
  return built;
}

Recipe PartSource::draw(Kind kind, Index n, const Filter& suits) const {
  constexpr int most_draws = 2000;
  std::array<std::vector<const Entry*>, 2> choices;
  for (const Entry& entry : registry()) {
    if (entry.kind == kind) choices.at(entry.is_rule() ? 1 : 0).push_back(&entry);
  }
  const auto& [plain, rules] = choices;
  for (int attempt = 0; attempt < most_draws && !(plain.empty() && rules.empty()); ++attempt) {
    const bool by_rule = plain.empty() || (depth_ > 1 && !rules.empty() && source_.chance(0.7));
    Recipe recipe = draw_recipe(*source_.pick(by_rule ? rules : plain), source_, n, depth_ - 1);
    const Subject subject = build(recipe);
    if (subject.dimension().value_or(n) == n && (!suits || suits(subject))) return recipe;
  }
  throw std::runtime_error(fmt::format("no {} of dimension {} suits", to_string(kind), n));
}

Recipe draw_recipe(const Entry& entry, Source& source, Index n, int depth) {
  if (entry.is_rule()) {
    auto [parts, parameters] = entry.compose(source, n, PartSource(source, depth));
    return {entry.name, std::move(parts), std::move(parameters)};
  }
  return {.entry = entry.name, .parameters = entry.draw != nullptr ? entry.draw(source, n) : Parameters{}};
}

}  // namespace detail

Subject from_catalogue(std::string_view expression) {
  return detail::build(detail::parse_recipe(expression));
}

}  // namespace firmly
