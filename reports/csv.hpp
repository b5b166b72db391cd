#pragma once

#include <firmly/reports/document.hpp>

namespace firmly {

/// All arrays as one table, whose first column names the array that a row is from. A rate, sweep or tuning
/// has a row for each point of its series; any other list or object stands in its cell as JSON. Only
/// `machine` is left out.
std::string to_csv(const Document& document);

namespace detail {

/// Text as one field, quoted where needed, and after an apostrophe where a spreadsheet would evaluate it.
std::string csv_field(std::string_view text);

}  // namespace detail
}  // namespace firmly
