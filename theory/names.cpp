#include <firmly/theory/names.hpp>

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <stdexcept>

namespace firmly::detail {
namespace {

/// Levenshtein distance, blind to letter case and to the difference between - and _.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  const auto fold = [](unsigned char c) { return c == '_' ? '-' : std::tolower(c); };
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (fold(letter) == fold(to[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& known) {
  if (known.empty()) return fmt::format("unknown {} \"{}\"; there is none to choose from", what, name);
  // A name that was only cut short is nearer than its edit distance says.
  const auto distance = [&](const std::string& candidate) {
    const auto edits = static_cast<double>(edit_distance(name, candidate));
    return name.size() > 1 && candidate.find(name) != std::string::npos ? edits / 16 : edits;
  };
  return fmt::format("unknown {} \"{}\"; did you mean {}?", what, name,
                     *std::ranges::min_element(known, {}, distance));
}

bool matches(std::string_view pattern, std::string_view name) {
  return pattern == name || fnmatch(std::string(pattern).c_str(), std::string(name).c_str(), 0) == 0;
}

bool matches_any(const std::vector<std::string>& patterns, std::string_view name) {
  return std::ranges::any_of(patterns, [&](const std::string& pattern) { return matches(pattern, name); });
}

void require_matches(std::string_view what, const std::vector<std::string>& patterns,
                     const std::vector<std::string>& known) {
  for (const std::string& pattern : patterns) {
    if (std::ranges::none_of(known, [&](const std::string& name) { return matches(pattern, name); })) {
      throw std::invalid_argument(unknown_name(what, pattern, known));
    }
  }
}

}  // namespace firmly::detail
