#pragma once

#include <firmly/reports/document.hpp>

namespace firmly {

/// The document in format 1, which docs/results.md describes. Numbers round-trip.
std::string to_json(const Document& document);

/// Reads what `to_json` wrote, in this release or an earlier one, and ignores members that it does not know.
/// Throws std::runtime_error with "source_name:line: cause".
Document parse_document(std::string_view text, std::string_view source_name);

namespace detail {

inline constexpr std::int64_t document_format = 1;

struct JsonTree;
JsonTree to_json_tree(const Document& document);

}  // namespace detail
}  // namespace firmly
