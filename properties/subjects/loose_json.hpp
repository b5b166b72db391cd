#pragma once

// JSON as programs and people really write it. This header is for source files: it pulls in the JSON library.

#include <nlohmann/json.hpp>

#include <optional>
#include <string_view>
#include <vector>

namespace firmly::detail {

using Json = nlohmann::ordered_json;

/// Also takes bare Infinity, Inf, NaN, NA, True, False and None, numbers such as .5 and 1e999, and a
/// byte-order mark. Throws std::invalid_argument, with the line and the cause, for anything else, and for
/// nesting deeper than 64.
Json parse_loosely(std::string_view text);

/// A number; or true or false; or a string such as "inf"; or null, which is NaN.
std::optional<double> to_number(const Json& value);

/// The numbers of a list, of nested lists, or of a bare number. Throws std::invalid_argument at anything
/// else.
std::vector<double> to_numbers(const Json& value);

/// The start of its text, for a message.
std::string excerpt(const Json& value);

}  // namespace firmly::detail
