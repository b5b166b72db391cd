#pragma once

// The messages of the subject protocol, one JSON object a line.

#include <firmly/theory/description.hpp>
#include <firmly/theory/vector.hpp>

#include <string>

namespace firmly::detail {

inline constexpr std::string_view describe_request = "{\"call\":\"describe\"}\n";

std::string oracle_request(Oracle oracle, ConstVectorRef x, double step);

/// The description in a line, or nothing if the line is stray print.
/// Throws std::invalid_argument, with the field and the cause, for a description that cannot be used.
std::optional<Description> read_description(std::string_view line);

/// Writes the result in a line to `out`, or returns false if the line is stray print.
/// Throws std::invalid_argument for an error reply, and for a result of the wrong form or length.
bool read_answer(std::string_view line, Oracle oracle, VectorRef out);

}  // namespace firmly::detail
