#include <firmly/problems/formats/fields.hpp>

#include <fast_float/fast_float.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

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

unsigned small_letter(unsigned code) {
  const auto within = [&](unsigned first, unsigned last) { return code >= first && code <= last; };
  if (within(U'A', U'Z') || (within(U'À', U'Þ') && code != U'×') || within(U'Α', U'Ω') || within(U'А', U'Я'))
    return code + 0x20;
  if (code == U'Š' || code == U'Œ' || code == U'Ž') return code + 1;
  return code == U'Ÿ' ? U'ÿ' : code;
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

std::optional<double> parse_decimal(std::string_view field) {
  const std::optional<FieldNumber> number = parse_field(field);
  if (!number || number->decimal == ',' || std::isnan(number->value)) return std::nullopt;
  return number->value;
}

std::optional<Index> parse_count(std::string_view field) {
  Index count = std::numeric_limits<Index>::max();
  const char* const end = field.data() + field.size();
  if (field.empty() || field.front() == '-' || std::from_chars(field.data(), end, count).ptr != end)
    return std::nullopt;
  return count;
}

void split_words(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  line = without_outer_blanks(line);
  std::size_t start = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    if (i < line.size() && line[i] != ' ' && line[i] != '\t') continue;
    if (i > start) words.push_back(line.substr(start, i - start));
    start = i + 1;
  }
}

void append_utf8(unsigned unit, std::string& text) {
  const auto put = [&](unsigned byte) { text.push_back(static_cast<char>(byte)); };
  if (unit < 0x80) return put(unit);
  if (unit >= 0xD800 && unit < 0xE000) unit = 0xFFFD;
  if (unit < 0x800) {
    put(0xC0U | (unit >> 6U));
  } else {
    put(0xE0U | (unit >> 12U));
    put(0x80U | ((unit >> 6U) & 0x3FU));
  }
  put(0x80U | (unit & 0x3FU));
}

std::string column_name(std::string_view field) {
  // Windows-1252 departs from Latin-1 in the bytes from 0x80 to 0x9F.
  constexpr std::u16string_view departures = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(departures.size() == 32);
  const bool legacy = !is_utf8(field);
  std::string name;
  for (std::size_t i = 0; i < field.size(); ++i) {
    const unsigned byte = static_cast<unsigned char>(field[i]);
    if (legacy && byte >= 0x80) {
      append_utf8(byte < 0xA0 ? departures[byte - 0x80] : byte, name);
    } else {
      name += field[i];
    }
    if (field.substr(i).starts_with("\"\"")) ++i;
  }
  return name;
}

std::string lower_case(std::string_view text) {
  std::string lower;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const unsigned byte = static_cast<unsigned char>(text[i]);
    const unsigned next = i + 1 < text.size() ? static_cast<unsigned char>(text[i + 1]) : 0U;
    if (byte >= 0xC2 && byte < 0xE0 && (next & 0xC0U) == 0x80) {
      append_utf8(small_letter((byte & 0x1FU) << 6U | (next & 0x3FU)), lower);
      ++i;
    } else {
      lower += static_cast<char>(byte < 0x80 ? small_letter(byte) : byte);
    }
  }
  return lower;
}

}  // namespace firmly::detail
