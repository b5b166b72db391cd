#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <firmly/reports/text.hpp>
#include <span>

namespace firmly::detail {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

struct CodeRange {
  char32_t first;
  char32_t last;
};

constexpr auto control_codes =
    std::to_array<CodeRange>({{0, 0x1F}, {0x7F, 0x9F}, {0x2028, 0x202E}, {0x2066, 0x2069}, {0xFFFE, 0xFFFF}});
constexpr auto zero_width_codes =
    std::to_array<CodeRange>({{0x300, 0x36F}, {0x200B, 0x200F}, {0x20D0, 0x20FF}, {0xFE00, 0xFE0F}});
constexpr auto double_width_codes = std::to_array<CodeRange>({{0x1100, 0x115F},
                                                              {0x2E80, 0xA4CF},
                                                              {0xAC00, 0xD7A3},
                                                              {0xF900, 0xFAFF},
                                                              {0xFF00, 0xFF60},
                                                              {0x1F300, 0x1FAFF},
                                                              {0x20000, 0x3FFFD}});

bool is_among(std::span<const CodeRange> ranges, char32_t code) {
  return std::ranges::any_of(ranges,
                             [&](CodeRange range) { return range.first <= code && code <= range.last; });
}

/// Removes the first character from text that is not empty.
char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const std::size_t following = 1U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < following) return replacement_character;
  char32_t code = lead & (0x3FU >> following);
  for (const char next : text.substr(0, following)) {
    const auto byte = static_cast<unsigned char>(next);
    if ((byte & 0xC0U) != 0x80) return replacement_character;
    code = code << 6U | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 4> least_code{0, 0x80, 0x800, 0x10000};
  const bool surrogate = 0xD800 <= code && code <= 0xDFFF;
  if (code < least_code.at(following) || code > 0x10FFFF || surrogate) return replacement_character;
  text.remove_prefix(following);
  return code;
}

std::string spell_out_controls(std::string_view text, bool keep_lines) {
  std::string result;
  while (!text.empty()) {
    if (keep_lines && text.starts_with("\r\n")) text.remove_prefix(1);
    const char32_t code = take_character(text);
    const auto number = static_cast<unsigned>(code);
    if (!is_among(control_codes, code) || (keep_lines && (code == '\n' || code == '\t'))) {
      append_utf8(result, code);
    } else {
      result += code < 0x100 ? fmt::format("\\x{:02x}", number) : fmt::format("\\u{:04x}", number);
    }
  }
  return result;
}

std::size_t columns_of(char32_t code) {
  if (is_among(zero_width_codes, code)) return 0;
  return is_among(double_width_codes, code) ? 2 : 1;
}

}  // namespace

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  unsigned following = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text += static_cast<char>(0xFF80U >> following | code >> (6 * following));
  while (following-- > 0) text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

std::string valid_utf8(std::string_view text) {
  std::string result;
  while (!text.empty()) append_utf8(result, take_character(text));
  return result;
}

std::string printable(std::string_view text) { return spell_out_controls(text, false); }

std::string printable_lines(std::string_view text) { return spell_out_controls(text, true); }

std::string escape_markup(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string result;
  for (const char character : printable_lines(text)) {
    if (const auto index = special.find(character); index != std::string_view::npos) {
      result += entities.at(index);
    } else {
      result += character;
    }
  }
  return result;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += columns_of(take_character(text));
  return width;
}

std::string shortened(std::string_view text, std::size_t width) {
  std::string whole = printable(text);
  const std::size_t total = display_width(whole);
  if (total <= width) return whole;
  if (width == 0) return {};
  const std::size_t head_ends = width / 2;
  const std::size_t tail_starts = total - (width - 1 - head_ends);
  std::string head;
  std::string tail;
  std::size_t column = 0;
  for (std::string_view rest = whole; !rest.empty();) {
    const char32_t code = take_character(rest);
    if (column >= tail_starts) append_utf8(tail, code);
    column += columns_of(code);
    if (column <= head_ends) append_utf8(head, code);
  }
  return head + "…" + tail;
}

}  // namespace firmly::detail
