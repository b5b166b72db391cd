#include <firmly/problems/formats/fields.hpp>

#include <fast_float/fast_float.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

namespace firmly::detail {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// The place of the quote that closes the one at `start`. Two in a row stand for one.
std::size_t closing_quote(std::string_view row, std::size_t start) {
  std::size_t end = row.find('"', start + 1);
  while (end != nowhere && row.substr(end + 1).starts_with('"')) end = row.find('"', end + 2);
  return end;
}

PrintedDigits digits_of(std::string_view number) {
  std::size_t length = 0;
  std::size_t point = nowhere;
  std::size_t leading = nowhere;
  for (; length < number.size() && number[length] != 'e' && number[length] != 'E'; ++length) {
    if (number[length] == '.') point = length;
    if (leading == nowhere && number[length] > '0') leading = length;
  }
  point = std::min(point, length);
  int exponent = 0;
  if (length < number.size()) {
    const std::string_view power = number.substr(length + (number[length + 1] == '+' ? 2 : 1));
    std::from_chars(power.data(), power.data() + power.size(), exponent);
  }
  const auto place = [&](std::size_t i) {
    const Index from_point = static_cast<Index>(point) - static_cast<Index>(i) - (i < point ? 1 : 0);
    return static_cast<std::int16_t>(std::clamp<Index>(exponent + from_point, -2000, 2000));
  };
  return {.first = place(std::min(leading, length - 1)),
          .last = place(length - 1),
          .has_exponent = length<number.size(), .is_padded = length> point + 2 && number[length - 1] == '0'};
}

std::optional<FieldNumber> parse_plain(std::string_view text, char decimal) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return std::nullopt;
  if (!std::isfinite(value)) return FieldNumber{.value = value};
  return FieldNumber{value, digits_of(text), text.find('.') == nowhere ? '\0' : decimal};
}

bool is_utf8(std::string_view text) {
  int awaited = 0;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (((byte & 0xC0U) == 0x80) != (awaited > 0)) return false;
    awaited = awaited > 0 ? awaited - 1 : std::max(std::countl_one(byte) - 1, 0);
  }
  return awaited == 0;
}

}  // namespace

std::string_view without_outer_blanks(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    while (text.starts_with(' ') || text.starts_with('\t')) text.remove_prefix(1);
    while (text.ends_with(' ') || text.ends_with('\t')) text.remove_suffix(1);
    if (text.starts_with(no_break_space)) text.remove_prefix(2);
    if (text.ends_with(no_break_space)) text.remove_suffix(2);
  }
  return text;
}

void split_fields(std::string_view row, char delimiter, std::vector<std::string_view>& fields) {
  fields.clear();
  for (std::size_t end = 0; end != nowhere; row.remove_prefix(end == nowhere ? 0 : end + 1)) {
    if (delimiter == ' ') row = without_outer_blanks(row);
    const std::size_t start = row.find_first_not_of(' ');
    const std::size_t closing = start != nowhere && row[start] == '"' ? closing_quote(row, start) : nowhere;
    const std::size_t from = closing == nowhere ? 0 : closing;
    end = delimiter == ' ' ? row.find_first_of(" \t", from) : row.find(delimiter, from);
    std::string_view field = without_outer_blanks(row.substr(0, end));
    if (closing != nowhere && field.ends_with('"'))
      field = without_outer_blanks(field.substr(1, field.size() - 2));
    fields.push_back(field);
  }
}

std::optional<FieldNumber> parse_field(std::string_view field) {
  if (const auto number = parse_plain(field, '.')) return number;
  std::string plain(field);
  constexpr std::string_view minus = "−";
  for (std::size_t at = plain.find(minus); at != nowhere; at = plain.find(minus, at))
    plain.replace(at, minus.size(), 1, '-');
  for (char& letter : plain) {
    if (letter == ',') letter = '.';
    if (letter == 'D' || letter == 'd') letter = 'e';
  }
  if (field.ends_with(',')) return std::nullopt;
  return parse_plain(plain, field.find(',') == nowhere ? '.' : ',');
}

std::string column_name(std::string_view field) {
  const bool legacy = !is_utf8(field);
  std::string name;
  for (std::size_t i = 0; i < field.size(); ++i) {
    const auto byte = static_cast<unsigned char>(field[i]);
    if (legacy && byte >= 0x80) {
      name += static_cast<char>(0xC0U | (byte >> 6U));
      name += static_cast<char>(0x80U | (byte & 0x3FU));
    } else {
      name += field[i];
    }
    if (field.substr(i).starts_with("\"\"")) ++i;
  }
  return name;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const auto byte = static_cast<unsigned char>(lower[i]);
    const bool accented = i > 0 && lower[i - 1] == '\xC3' && byte >= 0x80 && byte <= 0x9E && byte != 0x97;
    if ((byte >= 'A' && byte <= 'Z') || accented) lower[i] = static_cast<char>(byte + 0x20);
  }
  return lower;
}

}  // namespace firmly::detail
