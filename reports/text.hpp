#pragma once

#include <string>
#include <string_view>

// Names and messages come from users. These functions keep them text in every view.

namespace firmly::detail {

void append_utf8(std::string& text, char32_t code);

/// The text with U+FFFD in place of each byte that is not part of well-formed UTF-8.
std::string valid_utf8(std::string_view text);

/// Valid UTF-8 on one line: control codes and the marks that reorder text are spelled out, as in \x1b.
std::string printable(std::string_view text);

/// Like `printable`, but line breaks (LF or CRLF) and tabs stay.
std::string printable_lines(std::string_view text);

/// `printable_lines` with entities for & < > " ', fit for the content and attributes of HTML and XML.
std::string escape_markup(std::string_view text);

/// The columns that printable text takes on a terminal.
std::size_t display_width(std::string_view text);

/// Printable text of at most `width` columns, with an ellipsis in the middle if it was longer.
std::string shortened(std::string_view text, std::size_t width);

}  // namespace firmly::detail
