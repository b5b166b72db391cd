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

/// A header's field as UTF-8. Bytes that are not UTF-8 are taken for Latin-1.
std::string column_name(std::string_view field);

/// For ASCII and the letters of Latin-1.
std::string lower_case(std::string_view text);

}  // namespace firmly::detail
