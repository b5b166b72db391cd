#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/line_reader.hpp>
#include <firmly/problems/formats/npy.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

std::uint64_t unsigned_of(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    bits = bits << 8U | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  return bits;
}

struct ElementType {
  char kind = 'f';
  std::size_t bytes = 8;
  bool big_endian = false;

  double decode(std::string_view element) const {
    const std::uint64_t bits = unsigned_of(element, big_endian);
    if (kind == 'i') {
      const std::uint64_t sign = std::uint64_t{1} << (8 * bytes - 1);
      return static_cast<double>(static_cast<std::int64_t>((bits ^ sign) - sign));
    }
    if (kind != 'f') return static_cast<double>(bits);
    if (bytes == 8) return std::bit_cast<double>(bits);
    if (bytes == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    return static_cast<float>(Eigen::numext::bit_cast<Eigen::half>(static_cast<std::uint16_t>(bits)));
  }
};

/// The header is a Python dictionary. This is the text from the value of one key on.
std::string_view header_value(std::string_view header, const std::string& key) {
  const std::size_t colon =
      header.find(':', std::min(header.find("'" + key + "'"), header.find('"' + key + '"')));
  require(colon != std::string_view::npos, "the .npy header is damaged: it has no {}", key);
  return without_outer_blanks(header.substr(colon + 1));
}

ElementType element_type(std::string_view header) {
  std::string_view name = header_value(header, "descr");
  require(name.starts_with('\'') || name.starts_with('"'),
          "the array has named fields; save a plain array of numbers");
  name = name.substr(1, name.find(name.front(), 1) - 1);
  require(name.find('O') == std::string_view::npos,
          "the array holds Python objects, as it does when rows differ in length; save an array of floats");
  constexpr std::array<std::string_view, 12> types{"f2", "f4", "f8", "i1", "i2", "i4",
                                                   "i8", "u1", "u2", "u4", "u8", "b1"};
  const bool known = name.find_first_of("<>|=") == 0 && std::ranges::count(types, name.substr(1)) > 0;
  require(known, "the array has the type {}; save it as float16, float32, float64 or whole numbers",
          quote_field(name));
  return {name[1], static_cast<std::size_t>(name[2] - '0'), name[0] == '>'};
}

/// At least one axis, none empty, and within the limits.
std::vector<Index> array_shape(std::string_view header, const ElementType& type, const InputLimits& limits) {
  std::string_view tuple = header_value(header, "shape");
  require(tuple.starts_with('(') && tuple.find(')') != std::string_view::npos,
          "the .npy header is damaged: its shape is no tuple");
  tuple = tuple.substr(0, tuple.find(')') + 1);
  const std::string named = "the shape " + quote_field(tuple);
  std::vector<std::string_view> fields;
  split_fields(tuple.substr(1, tuple.size() - 2), ',', fields);
  if (fields.back().empty()) fields.pop_back();
  if (fields.empty()) return {1};
  std::vector<Index> shape;
  double entries = 1;
  for (std::string_view field : fields) {
    if (field.ends_with('L')) field.remove_suffix(1);  // Python 2 wrote that.
    Index length = std::numeric_limits<Index>::max();
    const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), length);
    require(error != std::errc::invalid_argument && end == field.data() + field.size() && length >= 0,
            "the .npy header is damaged: it has {}", named);
    require(length > 0, "the array is empty: it has {}", named);
    entries *= static_cast<double>(length);
    shape.push_back(length);
  }
  const auto rows = static_cast<double>(shape.front());
  require(std::max(rows, entries / rows) <= static_cast<double>(limits.dimension),
          "{} is past the limit of {} on a dimension; --max-dimension raises it", named, limits.dimension);
  require(entries * static_cast<double>(type.bytes) <= static_cast<double>(limits.bytes),
          "{} is past the limit of {} bytes; --max-bytes raises it", named, limits.bytes);
  return shape;
}

/// In Fortran's order, the place in the first row of the entry that C has at `column`.
Index fortran_offset(Index column, const std::vector<Index>& shape, Index entries) {
  Index offset = 0;
  for (std::size_t axis = shape.size() - 1; axis > 0; --axis) {
    entries /= shape[axis];
    offset += column % shape[axis] * entries;
    column /= shape[axis];
  }
  return offset;
}

class NpyParser {
 public:
  NpyParser(ByteReader file, const TableOptions& options) : file_(std::move(file)), options_(options) {}

  NumberTable read() {
    const std::string header = read_header();
    const ElementType type = element_type(header);
    const std::vector<Index> shape = array_shape(header, type, options_.limits);
    const bool fortran = header_value(header, "fortran_order").starts_with("True");
    require(fortran || header_value(header, "fortran_order").starts_with("False"),
            "the .npy header is damaged: its fortran_order is neither True nor False");
    Index entries = 1;
    for (const Index length : shape) entries *= length;
    const auto size = static_cast<std::size_t>(entries) * type.bytes;
    require(reach(start_ + size), "the array is cut short: it has {} of its {} bytes", bytes_.size() - start_,
            size);
    require(!reach(start_ + size + 1),
            "more follows the array, as when several are saved to one file; stack them and save that");

    const Index rows = shape.front();
    const Index width = entries / rows;
    std::vector<FileColumn> all(static_cast<std::size_t>(width));
    for (std::size_t i = 0; i < all.size(); ++i) all[i].position = static_cast<Index>(i) + 1;
    NumberTable table{.columns = choose_columns(all, options_),
                      .float_bits = type.kind == 'f' ? 8 * static_cast<int>(type.bytes) : 0};
    table.values.reserve(static_cast<std::size_t>(rows * table.width()));
    for (Index row = 0; row < rows; ++row) {
      for (const FileColumn& column : table.columns) {
        const Index place = fortran ? row + fortran_offset(column.position - 1, shape, entries)
                                    : row * width + column.position - 1;
        const double value = type.decode(std::string_view(bytes_).substr(
            start_ + static_cast<std::size_t>(place) * type.bytes, type.bytes));
        require(options_.allow_non_finite || std::isfinite(value),
                "row {}, column {} holds {}, which is not a finite number", row + 1, column.position, value);
        table.values.push_back(value);
      }
    }
    return table;
  }

 private:
  /// Reads on until so many bytes are held; false if the file has fewer.
  bool reach(std::size_t count) {
    std::string piece;
    while (bytes_.size() < count) {
      require(!options_.stop.stop_requested(), "reading was interrupted");
      const std::string fault = file_.read(piece);
      require(fault.empty(), "{}", fault);
      if (piece.empty()) return false;
      bytes_ += piece;
    }
    return true;
  }

  std::string take(std::size_t count) {
    require(reach(start_ + count), "the .npy header is cut short");
    return bytes_.substr(std::exchange(start_, start_ + count), count);
  }

  std::string read_header() {
    constexpr std::uint64_t longest_header = 1U << 20U;
    const int version = static_cast<unsigned char>(take(npy_mark.size() + 2)[npy_mark.size()]);
    require(version >= 1 && version <= 3, "this is version {} of the .npy format; 1 to 3 are known", version);
    const std::uint64_t length = unsigned_of(take(version == 1 ? 2 : 4), false);
    require(length <= longest_header, "the .npy header is damaged: it claims {} bytes", length);
    return take(length);
  }

  ByteReader file_;
  const TableOptions& options_;
  std::string bytes_;
  std::size_t start_ = 0;  ///< Of what has not been taken.
};

}  // namespace

NumberTable read_npy(ByteReader file, const TableOptions& options) {
  return NpyParser(std::move(file), options).read();
}

}  // namespace firmly::detail
