#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <firmly/reports/output_file.hpp>
#include <firmly/reports/text.hpp>
#include <fstream>
#include <stdexcept>
#include <system_error>

namespace firmly::detail {
namespace {

[[noreturn]] void refuse_input(const std::filesystem::path& path, std::string_view cause) {
  throw std::runtime_error(fmt::format("cannot read {}: {}", printable(path.string()), cause));
}

std::string read_bytes(const std::filesystem::path& path, std::uint64_t most_bytes) {
  const auto require_within_limit = [&](std::uint64_t size) {
    if (size > most_bytes) refuse_input(path, fmt::format("it is over the limit of {} bytes", most_bytes));
  };
  std::error_code error;
  if (std::filesystem::is_directory(path, error))
    refuse_input(path, "it is a folder; give the name of a file");
  if (const auto size = std::filesystem::file_size(path, error); !error) require_within_limit(size);

  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (file) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
    require_within_limit(bytes.size());
    // Neither would be text, and a device of zeros has no end.
    if (bytes.starts_with("\x1F\x8B")) refuse_input(path, "it is gzipped; unpack it first");
    if (bytes.starts_with(std::string_view("\0\0", 2)))
      refuse_input(path, "it starts with zero bytes, where text is needed");
  }
  if (!file.eof()) refuse_input(path, std::generic_category().message(errno));
  return bytes;
}

/// A surrogate without its partner becomes U+FFFD.
std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t at) -> char32_t {
    const unsigned first = static_cast<unsigned char>(bytes[at]);
    const unsigned second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8U | second : second << 8U | first;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if ((code & 0xFC00U) == 0xD800 && at + 2 < bytes.size() && (unit(at + 2) & 0xFC00U) == 0xDC00) {
      at += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
    } else if ((code & 0xF800U) == 0xD800) {
      code = 0xFFFD;
    }
    append_utf8(text, code);
  }
  return text;
}

}  // namespace

std::string read_text_file(const std::filesystem::path& path, std::uint64_t most_bytes) {
  std::string bytes = read_bytes(path, most_bytes);
  const bool big_endian = bytes.starts_with("\xFE\xFF");
  if (big_endian || bytes.starts_with("\xFF\xFE")) {
    if (bytes.size() % 2 != 0) refuse_input(path, "it is UTF-16, and ends in the middle of a character");
    return from_utf16(std::string_view(bytes).substr(2), big_endian);
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  return bytes;
}

}  // namespace firmly::detail
