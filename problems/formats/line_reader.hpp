#pragma once

#include <firmly/problems/formats/byte_reader.hpp>

#include <optional>
#include <utility>

namespace firmly::detail {

/// The lines of a text file as UTF-8, read piece by piece. Gzip and UTF-16 are recognised by content, a byte
/// order mark is dropped, and LF, CRLF and CR all end a line. Every failure is a std::runtime_error.
class LineReader {
 public:
  LineReader(const std::filesystem::path& path, const InputLimits& limits) : file_(path, limits) {}
  explicit LineReader(ByteReader file) : file_(std::move(file)) {}

  /// The next line without its ending, valid until the next call.
  std::optional<std::string_view> next();

  /// The number of the line last read, from 1.
  std::int64_t line() const { return line_; }
  /// Whether the file ended in the middle of a line that has been read.
  bool lacks_last_ending() const { return lacks_last_ending_; }

  /// Throws "file:line: cause" for the line last read.
  [[noreturn]] void fail(std::string_view cause) const { fail_at(line_, cause); }
  /// Line 0 stands for the whole file.
  [[noreturn]] void fail_at(std::int64_t line, std::string_view cause) const;

 private:
  enum class Text { undecided, bytes, utf16_little, utf16_big };

  /// Appends a piece of the file to the buffer; false at the end.
  bool refill();
  void detect_encoding();
  void transcode_piece();
  void unify_line_endings();
  /// For a fault at the end of what has been read.
  [[noreturn]] void fail_ahead(std::string_view cause);

  ByteReader file_;
  std::string piece_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::int64_t line_ = 0;
  Text text_ = Text::undecided;
  bool after_return_ = false;
  bool lacks_last_ending_ = false;
};

/// A field for a message: in quotes, cut to a readable length, with control codes escaped.
std::string quote_field(std::string_view field);

}  // namespace firmly::detail
