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
  require(recipe.parts.empty(), "{} takes only named parameters", entry.name);
  return entry.make(Arguments(entry, recipe));
}

Recipe draw_recipe(const Entry& entry, Source& source, Index n) {
  return {.entry = entry.name, .parameters = entry.draw != nullptr ? entry.draw(source, n) : Parameters{}};
}

}  // namespace detail

Subject from_catalogue(std::string_view expression) {
  return detail::build(detail::parse_recipe(expression));
}

}  // namespace firmly
