#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct gzFile_s;  // NOLINT(readability-identifier-naming): zlib's name

namespace firmly::detail {

struct InputLimits {
  std::int64_t dimension = 100'000'000;  ///< Raised by --max-dimension.
  std::int64_t bytes = 4'000'000'000;  ///< After decompression; raised by --max-bytes. A line may have 1/16.
};

/// The lines of a text file as UTF-8, read piece by piece. Gzip and UTF-16 are recognised by content, a byte
/// order mark is dropped, and LF, CRLF and CR all end a line. Every failure is a std::runtime_error.
class LineReader {
 public:
  LineReader(const std::filesystem::path& path, const InputLimits& limits);

  /// The next line without its ending, valid until the next call.
  std::optional<std::string_view> next();

  /// Throws "file:line: cause" for the line last read.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  enum class Text { undecided, bytes, utf16_little, utf16_big };

  /// Appends a piece of the file to the buffer; false at the end.
  bool refill();
  void read_piece();
  void detect_encoding();
  void transcode_piece();
  void unify_line_endings();
  /// For a fault at the end of what has been read.
  [[noreturn]] void fail_ahead(std::string_view cause);

  std::string name_;
  InputLimits limits_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  std::string piece_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::int64_t line_ = 0;
  std::int64_t bytes_ = 0;
  Text text_ = Text::undecided;
  bool after_return_ = false;
};

/// A field for a message: in quotes, cut to a readable length, with control codes escaped.
std::string quote_field(std::string_view field);

}  // namespace firmly::detail
