#include <firmly/properties/subjects/loose_json.hpp>
#include <firmly/theory/require.hpp>

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

constexpr int deepest_nesting = 64;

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

void check_depth(std::string_view text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); at = text[at] == '"' ? end_of_string(text, at) : at + 1) {
    if (text[at] == '[' || text[at] == '{')
      require(++depth <= deepest_nesting, "JSON is nested deeper than the limit of {}", deepest_nesting);
    if ((text[at] == ']' || text[at] == '}') && depth > 0) --depth;
  }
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

void flatten(const Json& value, std::vector<double>& numbers) {
  if (value.is_array()) {
    for (const Json& element : value) flatten(element, numbers);
  } else if (const auto number = to_number(value)) {
    numbers.push_back(*number);
  } else {
    throw std::invalid_argument(fmt::format("{} is not a number", excerpt(value)));
  }
}

}  // namespace

Json parse_loosely(std::string_view text) {
  check_depth(text);
  if (Json strict = Json::parse(text, nullptr, false); !strict.is_discarded()) return strict;
  try {
    return Json::parse(made_strict(text));
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw std::invalid_argument(fmt::format("{:.300}", message.substr(message.find("] ") + 2)));
  }
}

std::optional<double> to_number(const Json& value) {
  if (value.is_number()) return value.get<double>();
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  if (value.is_null()) return std::numeric_limits<double>::quiet_NaN();
  return value.is_string() ? read_number(value.get_ref<const std::string&>()) : std::nullopt;
}

std::vector<double> to_numbers(const Json& value) {
  std::vector<double> numbers;
  flatten(value, numbers);
  return numbers;
}

std::string excerpt(const Json& value) {
  return fmt::format("{:.80}", value.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace firmly::detail
