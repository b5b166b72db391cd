#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

struct gzFile_s;  // NOLINT(readability-identifier-naming): zlib's name

namespace firmly::detail {

struct InputLimits {
  std::int64_t dimension = 100'000'000;  ///< Raised by --max-dimension.
  std::int64_t bytes = 4'000'000'000;  ///< After decompression; raised by --max-bytes. A line may have 1/16.
};

/// The content of a file, piece by piece. Gzip is recognised by content. The file is read once, so a pipe
/// will do.
class ByteReader {
 public:
  /// Throws std::runtime_error if the file cannot be opened or read, as does `read`.
  ByteReader(const std::filesystem::path& path, const InputLimits& limits);

  /// For a reader that has only been peeked at. A pipe cannot be opened twice, so its reader is kept for the
  /// next one that is made for the same path.
  static void put_back(ByteReader file);

  const std::string& name() const { return name_; }
  const InputLimits& limits() const { return limits_; }

  /// The next piece, which stays unread.
  std::string_view peek() const { return ahead_; }
  /// Whether what is still to be read starts so.
  bool starts_with(std::string_view mark) const { return ahead_.starts_with(mark); }

  /// Fills in the next piece, which is empty at the end. All but the last have a length that 8 divides.
  /// Returns what is wrong at the end of this piece, if anything, for the caller to say where that is.
  [[nodiscard]] std::string read(std::string& piece);

 private:
  void read_ahead();

  std::string name_;
  InputLimits limits_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  std::string ahead_;
  std::string fault_;
  std::int64_t bytes_ = 0;
};

}  // namespace firmly::detail
