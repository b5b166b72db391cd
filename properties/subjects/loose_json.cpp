#include <firmly/properties/subjects/loose_json.hpp>

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>
#include <map>
#include <stdexcept>
#include <utility>

namespace firmly::detail {
namespace {

std::optional<double> read_number(std::string_view word) {
  if (word == "NA" || word == "-nan(ind)") return std::numeric_limits<double>::quiet_NaN();
  if (word.starts_with('+')) word.remove_prefix(1);
  double number = 0;
  const auto [end, error] = fast_float::from_chars(word.data(), word.data() + word.size(), number);
  if (error == std::errc::invalid_argument || end != word.data() + word.size()) return std::nullopt;
  return number;
}

bool is_in_word(unsigned char c) { return std::isalnum(c) != 0 || c == '+' || c == '-' || c == '.'; }

/// A bare word in the spelling of strict JSON, where a non-finite number is a string.
void append_word(std::string_view word, std::string& strict) {
  if (word == "True" || word == "TRUE") {
    strict += "true";
  } else if (word == "False" || word == "FALSE") {
    strict += "false";
  } else if (word == "None") {
    strict += "null";
  } else if (const auto number = read_number(word)) {
    strict += std::isfinite(*number) ? fmt::format("{}", *number) : fmt::format("\"{}\"", *number);
  } else {
    strict += word;
  }
}

/// The end of the string whose opening quote is at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  std::size_t at = start + 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

std::string made_strict(std::string_view text) {
  std::string strict;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    if (is_in_word(text[at])) {
      end = std::find_if_not(text.begin() + at, text.end(), is_in_word) - text.begin();
      append_word(text.substr(at, end - at), strict);
    } else {
      end = text[at] == '"' ? end_of_string(text, at) : at + 1;
      strict += text.substr(at, end - at);
    }
  }
  return strict;
}

void flatten(const JsonTree& value, std::vector<double>& numbers) {
  if (const auto* array = value.as<JsonTree::Array>()) {
    for (const JsonTree& element : *array) flatten(element, numbers);
  } else if (const auto number = to_number(value)) {
    numbers.push_back(*number);
  } else {
    throw std::invalid_argument(fmt::format("{} is not a number", excerpt(value)));
  }
}

void merge_repeated_members(JsonTree& tree) {
  if (auto* array = std::get_if<JsonTree::Array>(&tree.value)) {
    for (JsonTree& element : *array) merge_repeated_members(element);
  } else if (auto* object = std::get_if<JsonTree::Object>(&tree.value)) {
    std::map<std::string, std::size_t> places;
    for (JsonMember& member : std::exchange(*object, {})) {
      merge_repeated_members(member.tree);
      const auto [place, is_new] = places.try_emplace(member.name, object->size());
      if (is_new) {
        object->push_back(std::move(member));
      } else {
        (*object)[place->second].tree = std::move(member.tree);
      }
    }
  }
}

JsonTree parse_respelled(std::string_view text) {
  try {
    return parse_json_tree(made_strict(text), "");
  } catch (const std::runtime_error& error) {
    // Without a source name the message is ":line: cause".
    throw std::invalid_argument(fmt::format("line {}", std::string_view(error.what()).substr(1)));
  }
}

}  // namespace

JsonTree parse_loosely(std::string_view text) {
  JsonTree tree;
  try {
    tree = parse_json_tree(text, "");
  } catch (const std::runtime_error&) {
    tree = parse_respelled(text);
  }
  merge_repeated_members(tree);
  return tree;
}

std::optional<double> to_number(const JsonTree& value) {
  if (const auto* real = value.as<double>()) return *real;
  if (const auto* whole = value.as<std::int64_t>()) return static_cast<double>(*whole);
  if (const auto* natural = value.as<std::uint64_t>()) return static_cast<double>(*natural);
  if (const auto* truth = value.as<bool>()) return *truth ? 1 : 0;
  if (const auto* word = value.as<std::string>()) return read_number(*word);
  if (value.as<std::monostate>() != nullptr) return std::numeric_limits<double>::quiet_NaN();
  return std::nullopt;
}

bool is_number(const JsonTree& value) {
  return value.as<double>() != nullptr || value.as<std::int64_t>() != nullptr ||
         value.as<std::uint64_t>() != nullptr;
}

std::vector<double> to_numbers(const JsonTree& value) {
  std::vector<double> numbers;
  flatten(value, numbers);
  return numbers;
}

std::string excerpt(const JsonTree& value) { return fmt::format("{:.80}", compact_json(value)); }

}  // namespace firmly::detail
