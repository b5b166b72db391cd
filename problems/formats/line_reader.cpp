#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/line_reader.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace firmly::detail {

std::optional<std::string_view> LineReader::next() {
  std::size_t end = buffer_.find('\n', position_);
  while (end == std::string::npos) {
    buffer_.erase(0, std::exchange(position_, 0));
    const std::size_t searched = buffer_.size();
    if (std::cmp_greater(searched, file_.limits().bytes / 16))
      fail_ahead(fmt::format("the line is past the limit of {} bytes; --max-bytes raises it",
                             file_.limits().bytes / 16));
    if (!refill()) {
      if (buffer_.empty()) return std::nullopt;
      buffer_.push_back('\n');
      lacks_last_ending_ = true;
    }
    end = buffer_.find('\n', searched);
  }
  ++line_;
  const std::size_t begin = std::exchange(position_, end + 1);
  return std::string_view(buffer_).substr(begin, end - begin);
}

bool LineReader::refill() {
  if (const std::string fault = file_.read(piece_); !fault.empty()) fail_ahead(fault);
  if (piece_.empty()) return false;
  if (text_ == Text::undecided) detect_encoding();
  if (text_ != Text::bytes) transcode_piece();
  unify_line_endings();
  if (const std::size_t zero = piece_.find('\0'); zero != std::string::npos) {
    piece_.resize(zero);
    fail_ahead("found a zero byte, where plain or gzipped text is needed");
  }
  buffer_ += piece_;
  piece_.clear();
  return true;
}

void LineReader::detect_encoding() {
  const auto drop = [&](std::string_view mark) {
    const bool found = piece_.starts_with(mark);
    if (found) piece_.erase(0, mark.size());
    return found;
  };
  // Without a mark, UTF-16 shows in the zero half of a first character that is ASCII.
  const auto zero_at = [&](std::size_t i) {
    return piece_.size() > 1 && piece_[i] == 0 && piece_[1 - i] != 0;
  };
  if (drop("\xFF\xFE") || zero_at(1)) {
    text_ = Text::utf16_little;
  } else if (drop("\xFE\xFF") || zero_at(0)) {
    text_ = Text::utf16_big;
  } else {
    text_ = Text::bytes;
    drop("\xEF\xBB\xBF");
  }
}

void LineReader::transcode_piece() {
  const std::string units = std::exchange(piece_, {});
  const std::size_t high = text_ == Text::utf16_little ? 1 : 0;
  for (std::size_t i = 0; i + 1 < units.size(); i += 2) {
    append_utf8(
        256U * static_cast<unsigned char>(units[i + high]) + static_cast<unsigned char>(units[i + 1 - high]),
        piece_);
  }
  if (units.size() % 2 != 0) fail_ahead("the UTF-16 text is cut short in the middle of a character");
}

void LineReader::unify_line_endings() {
  if (!after_return_ && piece_.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (const char letter : piece_) {
    if (letter != '\n' || !after_return_) piece_[kept++] = letter == '\r' ? '\n' : letter;
    after_return_ = letter == '\r';
  }
  piece_.resize(kept);
}

void LineReader::fail_at(std::int64_t line, std::string_view cause) const {
  throw std::runtime_error(line > 0 ? fmt::format("{}:{}: {}", file_.name(), line, cause)
                                    : fmt::format("{}: {}", file_.name(), cause));
}

void LineReader::fail_ahead(std::string_view cause) {
  line_ += 1 + std::ranges::count(piece_, '\n');
  fail(cause);
}

std::string quote_field(std::string_view field) {
  constexpr std::size_t longest = 40;
  return fmt::format("{:?}{}", field.substr(0, longest), field.size() > longest ? "…" : "");
}

}  // namespace firmly::detail
