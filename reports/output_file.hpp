#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace firmly::detail {

/// Where a result will go. The path "-" is standard output.
class OutputFile {
 public:
  /// Throws std::runtime_error if the path cannot be written, so that a long run is not wasted. Leaves
  /// nothing on the disk.
  explicit OutputFile(std::filesystem::path path);

  /// A regular file, or the one that a symbolic link leads to, appears whole or stays as it was. Devices and
  /// pipes are written directly. Throws std::runtime_error on any failure, a closed pipe included.
  void write(std::string_view content) const;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] bool is_standard_output() const { return path_ == "-"; }

 private:
  std::filesystem::path path_;
};

/// The content as UTF-8, without its byte order mark; UTF-16 that has one is converted. Throws
/// std::runtime_error if the file cannot be read or is longer than `most_bytes`.
std::string read_text_file(const std::filesystem::path& path, std::uint64_t most_bytes = 4'000'000'000);

}  // namespace firmly::detail
