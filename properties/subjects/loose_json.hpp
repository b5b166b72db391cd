#pragma once

// JSON as programs and people really write it.

#include <firmly/reports/json_tree.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace firmly::detail {

/// Also takes bare Infinity, Inf, NaN, NA, True, False and None, numbers such as .5 and 1e999, and a
/// byte-order mark. Throws std::invalid_argument, with the line and the cause, for anything else, and for
/// nesting deeper than 64. Of two members with one name, the later counts.
JsonTree parse_loosely(std::string_view text);

/// A number; or true or false; or a string such as "inf"; or null, which is NaN.
std::optional<double> to_number(const JsonTree& value);

/// Whether it is written as a number.
bool is_number(const JsonTree& value);

/// The numbers of a list, of nested lists, or of a bare number. Throws std::invalid_argument at anything
/// else.
std::vector<double> to_numbers(const JsonTree& value);

/// The start of its text, for a message.
std::string excerpt(const JsonTree& value);

}  // namespace firmly::detail
