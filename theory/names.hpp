#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace firmly::detail {

/// `unknown law "km-rat"; did you mean km-rate?`, with the nearest of the known names.
std::string unknown_name(std::string_view what, std::string_view name, const std::vector<std::string>& known);

/// Whether a name matches a pattern, in which * stands for any text and ? for one character.
bool matches(std::string_view pattern, std::string_view name);

/// Throws std::invalid_argument, with the nearest name, for a pattern that matches none of the known names.
void require_matches(std::string_view what, const std::vector<std::string>& patterns,
                     const std::vector<std::string>& known);

bool matches_any(const std::vector<std::string>& patterns, std::string_view name);

/// The `name` of each element.
template <class Range>
std::vector<std::string> names_of(const Range& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

}  // namespace firmly::detail
