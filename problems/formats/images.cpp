#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/files.hpp>
#include <firmly/problems/formats/images.hpp>
#include <firmly/theory/require.hpp>

#include <stb/stb_image.h>
#include <stb/stb_image_write.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

std::string whole_content(ByteReader& file, const std::stop_token& stop) {
  std::string bytes;
  std::string piece;
  do {
    require(!stop.stop_requested(), "reading was interrupted");
    const std::string fault = file.read(piece);
    require(fault.empty(), "{}", fault);
    bytes += piece;
  } while (!piece.empty());
  return bytes;
}

Index big_endian(std::string_view bytes) {
  Index number = 0;
  for (const char byte : bytes) number = 256 * number + static_cast<unsigned char>(byte);
  return number;
}

void require_image_size(Index width, Index height, const InputLimits& limits) {
  require(width > 0 && height > 0, "the image is empty: it has {} by {} pixels", width, height);
  require(width <= limits.dimension / height,
          "{} by {} pixels are past the limit of {} on a dimension; --max-dimension raises it", width, height,
          limits.dimension);
}

/// The packed pixels. stb verifies no checksum, and would decode a damaged file to a wrong image.
std::string verified_png_data(std::string_view bytes) {
  std::string data;
  constexpr std::size_t frame = 12;  // A length and a type before the data, and a checksum after it.
  for (std::size_t start = 8;;) {
    const std::string_view chunk = bytes.substr(std::min(start, bytes.size()));
    const auto length = static_cast<std::size_t>(big_endian(chunk.substr(0, 4)));
    require(chunk.size() >= frame + length, "the PNG image is cut short in the chunk at byte {}", start);
    const uLong sum = crc32_z(0, reinterpret_cast<const Bytef*>(chunk.data() + 4), length + 4);
    require(std::cmp_equal(sum, big_endian(chunk.substr(8 + length, 4))),
            "the PNG image is damaged: the chunk at byte {} fails its checksum", start);
    if (chunk.substr(4, 4) == "IEND") return data;
    if (chunk.substr(4, 4) == "IDAT") data += chunk.substr(8, length);
    start += frame + length;
  }
}

/// Whether packed pixels unpack to more than so many bytes, all of which stb would keep. Damage is left for
/// stb to name.
bool unpacks_past(std::string data, Index most) {
  z_stream stream{.next_in = reinterpret_cast<Bytef*>(data.data()),
                  .avail_in = static_cast<uInt>(data.size())};
  if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
  std::array<Bytef, 1U << 16U> piece{};
  do {
    stream.next_out = piece.data();
    stream.avail_out = piece.size();
  } while (inflate(&stream, Z_NO_FLUSH) == Z_OK && std::cmp_less_equal(stream.total_out, most));
  const bool past = std::cmp_greater(stream.total_out, most);
  inflateEnd(&stream);
  return past;
}

/// The words of a PGM file, between which there may be comments.
class PgmWords {
 public:
  explicit PgmWords(std::string_view bytes) : bytes_(bytes), place_(bytes.find('P')) {}

  /// Empty at the end.
  std::string_view next() {
    while (place_ < bytes_.size() && ends_word(bytes_[place_]))
      place_ = bytes_[place_] == '#' ? bytes_.find_first_of("\r\n", place_) : place_ + 1;
    const std::size_t start = place_ = std::min(place_, bytes_.size());
    while (place_ < bytes_.size() && !ends_word(bytes_[place_])) ++place_;
    return bytes_.substr(start, place_ - start);
  }

  Index count(std::string_view what, Index greatest) {
    const std::string_view word = next();
    require(!word.empty(), "the image is cut short: it ends where {} is needed", what);
    const std::optional<Index> number = parse_count(word);
    if (number && *number <= greatest) return *number;
    const bool bounded = greatest < std::numeric_limits<Index>::max();
    throw std::invalid_argument(fmt::format("line {} has {}, where {}{} is needed", line(), quote_field(word),
                                            what, bounded ? fmt::format(" up to {}", greatest) : ""));
  }

  /// What follows the one blank after the last word.
  std::string_view rest() const { return bytes_.substr(std::min(place_ + 1, bytes_.size())); }

 private:
  static bool ends_word(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r') || byte == '#'; }
  Index line() const { return 1 + std::ranges::count(bytes_.substr(0, place_), '\n'); }

  std::string_view bytes_;
  std::size_t place_;
};

std::string eight_bit_greys(ConstVectorRef greys, Index rows, Index columns) {
  require(rows > 0 && columns > 0 && greys.size() == rows * columns,
          "{} greys make no image of {} by {} pixels", greys.size(), columns, rows);
  std::string bytes(static_cast<std::size_t>(greys.size()), '\0');
  for (Index i = 0; i < greys.size(); ++i) {
    if (greys[i] > 0)
      bytes[static_cast<std::size_t>(i)] = static_cast<char>(std::lround(255 * std::min(greys[i], 1.0)));
  }
  return bytes;
}

}  // namespace

Matrix read_png(ByteReader file, const TableOptions& options) {
  const std::string bytes = whole_content(file, options.stop);
  std::string data = verified_png_data(bytes);
  const std::string_view header = std::string_view(bytes).substr(12, 17);
  require(header.starts_with("IHDR") && header.size() == 17,
          "the PNG image is damaged: it does not start with its size");
  const Index width = big_endian(header.substr(4, 4));
  const Index height = big_endian(header.substr(8, 4));
  require_image_size(width, height, options.limits);
  constexpr Index best_deflation = 1032;
  require(width * height / 8 <= best_deflation * std::ssize(bytes),
          "the PNG image is damaged: its bytes are too few for {} by {} pixels", width, height);
  require(std::in_range<int>(bytes.size()), "a PNG image may have 2 GB at most");
  // A pixel has at most 8 bytes, and a row one more in each of 7 interlaced passes.
  require(!unpacks_past(std::move(data), (8 * width + 7) * height),
          "the PNG image is damaged: it holds more than its {} by {} pixels", width, height);

  int decoded_width = 0;
  int decoded_height = 0;
  int channels = 0;
  const std::unique_ptr<stbi_us, void (*)(void*)> pixels(
      stbi_load_16_from_memory(reinterpret_cast<const stbi_uc*>(bytes.data()), static_cast<int>(bytes.size()),
                               &decoded_width, &decoded_height, &channels, 3),
      stbi_image_free);
  if (!pixels) {
    const char* const reason = stbi_failure_reason();
    throw std::invalid_argument("the PNG image cannot be decoded: " +
                                quote_field(reason ? reason : "damaged"));
  }
  Matrix greys(decoded_height, decoded_width);
  const stbi_us* pixel = pixels.get();
  for (Index row = 0; row < greys.rows(); ++row) {
    // Whole weights leave a grey pixel exactly as it is.
    for (Index column = 0; column < greys.cols(); ++column, pixel += 3)
      greys(row, column) = (299 * pixel[0] + 587 * pixel[1] + 114 * pixel[2]) / (1000.0 * 65535);
  }
  return greys;
}

Matrix read_pgm(ByteReader file, const TableOptions& options) {
  std::string bytes = whole_content(file, options.stop);
  // An editor may have saved the plain form as UTF-16.
  if (bytes.find('\0') < 4) std::erase(bytes, '\0');
  PgmWords words(bytes);
  const std::string_view mark = words.next();
  require(mark == "P2" || mark == "P5",
          "this Netpbm image is of the kind {}; save it as PGM (P2 or P5) or PNG", mark);
  const Index width = words.count("a width", std::numeric_limits<Index>::max());
  const Index height = words.count("a height", std::numeric_limits<Index>::max());
  require_image_size(width, height, options.limits);
  const Index white = words.count("the value of white", 65535);
  require(white > 0, "the value of white is 0, where 1 to 65535 is needed");
  const bool plain = mark == "P2";
  const Index depth = !plain && white > 255 ? 2 : 1;
  const std::string_view raster = words.rest();
  const Index size = width * height * depth;
  require(std::ssize(raster) >= size, "the image is cut short: its bytes are too few for {} by {} pixels",
          width, height);

  Matrix greys(height, width);
  for (Index i = 0; i < width * height; ++i) {
    const Index grey = plain ? words.count("a grey", white)
                             : big_endian({raster.data() + i * depth, static_cast<std::size_t>(depth)});
    require(grey <= white, "pixel {} is {}, but white is {}", i + 1, grey, white);
    greys(i / width, i % width) = static_cast<double>(grey) / static_cast<double>(white);
  }
  // A last line ending is harmless, unless the header's was CRLF and has moved every pixel by one.
  const std::string_view tail = plain ? words.next() : raster.substr(static_cast<std::size_t>(size));
  require(tail.empty() || (tail == "\n" && !raster.starts_with('\n')),
          "more follows the {} by {} pixels of the image", width, height);
  return greys;
}

std::string encode_png(ConstVectorRef greys, Index rows, Index columns) {
  const std::string pixels = eight_bit_greys(greys, rows, columns);
  require(std::in_range<int>(2 * (columns + 1) * rows), "{} by {} pixels are too many for PNG; write PGM",
          columns, rows);
  std::string bytes;
  const auto append = [](void* target, void* data, int size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data), static_cast<std::size_t>(size));
  };
  if (stbi_write_png_to_func(append, &bytes, static_cast<int>(columns), static_cast<int>(rows), 1,
                             pixels.data(), 0) == 0)
    throw std::bad_alloc();
  return bytes;
}

std::string encode_pgm(ConstVectorRef greys, Index rows, Index columns) {
  return fmt::format("P5\n{} {}\n255\n", columns, rows) + eight_bit_greys(greys, rows, columns);
}

}  // namespace firmly::detail
