#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/file_format.hpp>
#include <firmly/problems/formats/images.hpp>
#include <firmly/problems/formats/npy.hpp>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace firmly::detail {
namespace {

using LineWords = std::vector<std::string_view>;

/// Enough of a decoding for ASCII keywords: without a byte order mark and the zeros of UTF-16.
std::string ascii_head(std::string_view bytes) {
  for (const std::string_view mark : {"\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"}) {
    if (bytes.starts_with(mark)) bytes.remove_prefix(mark.size());
  }
  std::string text(bytes);
  std::erase(text, '\0');
  std::ranges::replace(text, '\r', '\n');
  return text;
}

/// The first lines that are neither empty nor comments.
std::vector<LineWords> leading_lines(std::string_view text) {
  constexpr std::size_t enough = 100;
  std::vector<LineWords> lines;
  LineWords words;
  while (!text.empty() && lines.size() < enough) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    split_words(line, words);
    if (!words.empty() && !words[0].starts_with('#') && !words[0].starts_with('*')) lines.push_back(words);
  }
  return lines;
}

/// P1 to P6 and then a width, which a table whose first column is named P2 does not have.
bool looks_like_netpbm(const std::vector<LineWords>& lines) {
  const std::string_view mark = lines[0][0].substr(0, lines[0][0].find('#'));
  if (mark.size() != 2 || mark[0] != 'P' || mark[1] < '1' || mark[1] > '6') return false;
  if (lines[0].size() > 1) return parse_count(lines[0][1]) || lines[0][1].starts_with('#');
  return lines.size() == 1 || parse_count(lines[1][0]);
}

/// A table may well have a column NAME, so it is the section ROWS that tells.
bool looks_like_mps(const std::vector<LineWords>& lines) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].size() == 1 && lower_case(lines[i][0]) == "rows")
      return i + 1 == lines.size() || !parse_field(lines[i + 1][0]);
  }
  return lines.size() == 1 && lines[0][0] == "NAME";
}

bool is_indexed_value(std::string_view word) {
  const std::string_view index = word.substr(0, word.find(':'));
  return std::ranges::count(word, ':') == 1 && (index == "qid" || parse_field(index));
}

/// The first line with more than a label tells. A time of day beside a word or a date is no feature.
bool looks_like_libsvm(const std::vector<LineWords>& lines) {
  for (const LineWords& words : lines) {
    const bool labelled = parse_field(words[0]).has_value();
    if (words.size() == 1 && labelled) continue;
    return words.size() > 1 && is_indexed_value(words[1]) &&
           (labelled || is_indexed_value(words[0]) || (words.size() > 2 && is_indexed_value(words[2])));
  }
  return false;
}

}  // namespace

FileFormat file_format(const std::filesystem::path& path, const InputLimits& limits) {
  ByteReader file(path, limits);
  const FileFormat format = file_format(file);
  ByteReader::put_back(std::move(file));
  return format;
}

FileFormat file_format(const ByteReader& file) {
  if (file.starts_with(npy_mark)) return FileFormat::array;
  if (file.starts_with(png_mark)) return FileFormat::png;
  refuse_foreign_format(file);
  const std::string head = ascii_head(file.peek());
  const std::vector<LineWords> lines = leading_lines(head);
  if (lines.empty()) return FileFormat::table;
  if (lines[0][0].starts_with('%') && lower_case(lines[0][0]).ends_with("%matrixmarket"))
    return FileFormat::matrix_market;
  if (looks_like_netpbm(lines)) return FileFormat::pgm;
  if (looks_like_mps(lines)) return FileFormat::mps;
  return looks_like_libsvm(lines) ? FileFormat::libsvm : FileFormat::table;
}

std::string_view format_name(FileFormat format) {
  constexpr std::array<std::string_view, 7> names{"an MPS file",   "a LIBSVM file",        "a table",
                                                  "a NumPy array", "a Matrix Market file", "a PNG image",
                                                  "a PGM image"};
  return names.at(static_cast<std::size_t>(format));
}

void refuse_foreign_format(const ByteReader& file) {
  const auto refuse = [&](bool found, const char* what) {
    if (found) throw std::runtime_error(file.name() + ": this is " + what);
  };
  refuse(file.starts_with("PK\x03\x04"),
         "a zip archive, as .npz and .xlsx are; save one array as .npy, or one sheet as CSV");
  refuse(file.starts_with("\xD0\xCF\x11\xE0"), "an Office document, as .xls is; save one sheet as CSV");
  refuse(file.starts_with("BZh") && file.peek().find("1AY&SY") == 4,
         "compressed with bzip2; unpack it, or use gzip");
  refuse(file.starts_with("\xFD\x37zXZ"), "compressed with xz; unpack it, or use gzip");
  refuse(file.starts_with("\x28\xB5\x2F\xFD"), "compressed with zstd; unpack it, or use gzip");
  refuse(file.starts_with("\xFF\xD8\xFF"), "a JPEG image; save it as PNG or PGM");
  refuse(file.starts_with("version https://git-lfs"), "a Git LFS pointer; fetch the file with git lfs pull");
}

}  // namespace firmly::detail
