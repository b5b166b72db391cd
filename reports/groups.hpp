#pragma once

#include <functional>
#include <map>
#include <string>
#include <type_traits>
#include <vector>

namespace firmly::detail {

/// Items with one key. They point into the document, which must outlive them.
template <class Item>
struct Group {
  std::string name;
  std::vector<const Item*> items;
};

/// Groups a vector of items, or of pointers to them. Groups and their items keep the order of first mention.
template <class Element, class Key>
auto group_by(const std::vector<Element>& elements, Key key) {
  using Item = std::remove_const_t<std::remove_pointer_t<Element>>;
  std::vector<Group<Item>> groups;
  std::map<std::string, std::size_t> positions;
  for (const Element& element : elements) {
    const Item* item = nullptr;
    if constexpr (std::is_pointer_v<Element>) {
      item = element;
    } else {
      item = &element;
    }
    const auto [position, is_new] = positions.try_emplace(std::invoke(key, *item), groups.size());
    if (is_new) groups.push_back({position->first, {}});
    groups[position->second].items.push_back(item);
  }
  return groups;
}

/// The first item of each group, then the second of each, and so on.
template <class Item>
std::vector<const Item*> in_turns(const std::vector<Group<Item>>& groups) {
  std::vector<const Item*> order;
  for (std::size_t turn = 0, before = 1; before != order.size(); ++turn) {
    before = order.size();
    for (const auto& group : groups) {
      if (turn < group.items.size()) order.push_back(group.items[turn]);
    }
  }
  return order;
}

/// Pointers to the elements that meet the condition.
template <class Element, class Condition>
auto those_of(const std::vector<Element>& elements, Condition condition) {
  std::vector<const std::remove_pointer_t<Element>*> chosen;
  for (const Element& element : elements) {
    if constexpr (std::is_pointer_v<Element>) {
      if (std::invoke(condition, *element)) chosen.push_back(element);
    } else {
      if (std::invoke(condition, element)) chosen.push_back(&element);
    }
  }
  return chosen;
}

}  // namespace firmly::detail
