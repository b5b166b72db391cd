#pragma once

// The fields of one row of a delimited table, and the numbers in them.

#include <firmly/problems/formats/number_table.hpp>

namespace firmly::detail {

/// Without blanks at either end, no-break spaces included.
std::string_view without_outer_blanks(std::string_view text);

/// Views of the fields, without their outer blanks and quotes. A blank delimiter stands for any run of
/// blanks.
void split_fields(std::string_view row, char delimiter, std::vector<std::string_view>& fields);

struct FieldNumber {
  double value = 0;
  PrintedDigits digits{};
  char decimal = 0;  ///< The point or comma that it has, if any.
};

/// Takes a decimal point or comma, Fortran's exponent D, the typographic minus, nan and inf.
std::optional<FieldNumber> parse_field(std::string_view field);

/// The same, where a format has no decimal commas. NaN is no number.
std::optional<double> parse_decimal(std::string_view field);

/// Digits alone. A count that overflows comes out as the greatest there is.
std::optional<Index> parse_count(std::string_view field);

/// Views of what stands between blanks.
void split_words(std::string_view line, std::vector<std::string_view>& words);

/// Appends a code point below 2¹⁶. Half a surrogate pair becomes the replacement character.
void append_utf8(unsigned unit, std::string& text);

/// A header's field as UTF-8. Bytes that are not UTF-8 are taken for Windows-1252.
std::string column_name(std::string_view field);

/// For the letters of Windows-1252, and the plain Greek and Cyrillic ones.
std::string lower_case(std::string_view text);

}  // namespace firmly::detail
