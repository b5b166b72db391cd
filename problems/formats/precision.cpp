#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/precision.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>
#include <set>

namespace firmly::detail {
namespace {

double half_unit_at(int place) { return 0.5 * std::pow(10.0, place); }

/// The most that some values show.
class DigitCensus {
 public:
  void add(double value, const PrintedDigits& digits) {
    Most& most = most_.at(digits.has_exponent ? 1 : 0);
    if (value != 0) most.digits = std::max(most.digits, digits.first - digits.last);
    most.place = std::min<int>(most.place, digits.last);
    is_padded_ = is_padded_ || (digits.is_padded && (value != 0 || !digits.has_exponent));
    if (value != last_value_ && digits.last < -1) ++changes_;
    last_value_ = value;
  }

  /// Whether these values are more than a few that happen to be short. Beside doubles that are printed in
  /// full, short values are exact.
  bool shows_a_format(const DigitCensus& whole) const {
    return is_padded_ || (changes_ > 4 && std::max(whole.most_[0].digits, whole.most_[1].digits) < 15);
  }

  double error(double value, const PrintedDigits& digits) const {
    if (value == 0) return half_unit_at(std::min(most_[0].place, most_[1].place));
    const Most& most = most_.at(digits.has_exponent ? 1 : 0);
    return half_unit_at(std::max(digits.first - most.digits, most.place));
  }

 private:
  struct Most {
    int digits = 0;  ///< After the first.
    int place = std::numeric_limits<int>::max();
  };
  std::array<Most, 2> most_{};  ///< Without an exponent, and with one.
  bool is_padded_ = false;
  Index changes_ = 0;
  double last_value_ = 0;
};

std::vector<double> printing_errors(const NumberTable& table) {
  const std::size_t width = table.columns.size();
  DigitCensus whole;
  std::vector<DigitCensus> columns(width);
  for (std::size_t i = 0; i < table.values.size(); ++i) {
    if (!std::isfinite(table.values[i])) continue;
    whole.add(table.values[i], table.digits[i]);
    columns[i % width].add(table.values[i], table.digits[i]);
  }
  std::vector<double> errors(table.values.size());
  for (std::size_t i = 0; i < errors.size(); ++i) {
    if (!std::isfinite(table.values[i])) continue;
    const DigitCensus& own = columns[i % width];
    errors[i] = (own.shows_a_format(whole) ? own : whole).error(table.values[i], table.digits[i]);
  }
  if (table.may_be_cut && table.height() > 1 && width > 1)
    errors.back() = half_unit_at(table.digits.back().last);
  return errors;
}

/// A value with digits enough to tell is a float32 by chance at most one time in four.
HeldAs type_behind(const NumberTable& table) {
  using Single = std::numeric_limits<float>;
  Index telling = 0;
  Index doubles = 0;
  for (std::size_t i = 0; i < table.values.size(); ++i) {
    const double size = std::abs(table.values[i]);
    if (std::isfinite(size) && size > Single::max()) return HeldAs::float64;
    if (!(size >= Single::min() && size <= Single::max())) continue;
    const double error = (table.digits.empty() ? 0 : half_unit_at(table.digits[i].last)) + size * 0x1p-52;
    const auto nearest = static_cast<float>(size);
    const bool fits = std::abs(size - nearest) <= error;
    const bool is_round = fits && std::countr_zero(std::bit_cast<std::uint32_t>(nearest)) > 12;
    if (is_round || (fits && 8 * error > std::ldexp(double{Single::epsilon()}, std::ilogb(size)))) continue;
    ++telling;
    doubles += fits ? 0 : 1;
  }
  if (telling == 0) return HeldAs::float32_or_float64;
  // The start alone may have been in double precision.
  return 2 * doubles > telling ? HeldAs::float64 : HeldAs::float32;
}

int digit_count(const PrintedDigits& digits) { return digits.first - digits.last + 1; }

/// The shortest decimal form that reads back as each value; none if one needs nearly all the digits of its
/// type.
std::vector<PrintedDigits> short_forms(const std::vector<double>& values, bool is_single) {
  std::vector<PrintedDigits> forms(values.size());
  std::array<char, 32> text{};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == 0 || !std::isfinite(values[i])) continue;
    char* const room = text.data() + text.size();
    constexpr auto format = std::chars_format::scientific;
    char* const end = is_single ? std::to_chars(text.data(), room, static_cast<float>(values[i]), format).ptr
                                : std::to_chars(text.data(), room, values[i], format).ptr;
    const PrintedDigits digits = parse_field({text.data(), end}).value_or(FieldNumber{}).digits;
    if (digit_count(digits) > (is_single ? 6 : 14)) return {};
    forms[i] = {.first = digits.first, .last = digits.last};
  }
  return forms;
}

struct DigitReach {
  int count = 0;                                ///< The most significant digits.
  int place = std::numeric_limits<int>::max();  ///< The lowest place.
};

DigitReach reach_of(const std::vector<double>& values, const std::vector<PrintedDigits>& digits) {
  DigitReach reach;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (values[i] == 0 || !std::isfinite(values[i])) continue;
    reach = {std::max(reach.count, digit_count(digits[i])), std::min<int>(reach.place, digits[i].last)};
  }
  return reach;
}

/// Whether short values are too many, or too odd, to have been chosen: 0.1619 was rounded, while 0.1 and
/// 0.375 may be exact. A few that are padded with zeros, as 0.161900 is, are taken at their word.
bool shows_rounding(const NumberTable& table, const std::vector<PrintedDigits>& forms) {
  if (forms.empty()) return false;
  bool is_in_full = true;
  if (!table.digits.empty()) {
    const DigitReach printed = reach_of(table.values, table.digits);
    const DigitReach needed = reach_of(table.values, forms);
    if (printed.count <= needed.count || printed.place >= needed.place) return false;
    is_in_full = printed.count > 15;
  }
  std::set<double> distinct;
  int odd_digits = 0;
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const double size = std::abs(table.values[i]);
    if (!std::isfinite(size) || !distinct.insert(size).second) continue;
    if (std::fmod(size, 0x1p-10) != 0) odd_digits += digit_count(forms[i]);
    if (distinct.size() >= 20 || (is_in_full && odd_digits >= 4)) return true;
  }
  return false;
}

TablePrecision precision_as_saved(const NumberTable& table) {
  if (!table.digits.empty()) return {printing_errors(table), type_behind(table)};
  TablePrecision precision{.errors = std::vector<double>(table.values.size())};
  if (table.float_bits == 0) return precision;
  const bool half = table.float_bits == 16;
  precision.held_as = half ? HeldAs::float16 : HeldAs::float32;
  if (table.float_bits == 64 && type_behind(table) != HeldAs::float32) {
    precision.held_as = HeldAs::float64;
    return precision;
  }
  // Half a unit in the last place, of a normal number or of a subnormal one.
  for (std::size_t i = 0; i < table.values.size(); ++i) {
    const double size = std::abs(table.values[i]);
    precision.errors[i] = half ? std::max(size * 0x1p-11, 0x1p-25) : std::max(size * 0x1p-24, 0x1p-150);
  }
  return precision;
}

}  // namespace

TablePrecision precision_of(const NumberTable& table) {
  TablePrecision precision = precision_as_saved(table);
  if (table.digits.empty() && table.float_bits < 32) return precision;
  const bool is_single = precision.held_as == HeldAs::float32;
  std::vector<PrintedDigits> forms = short_forms(table.values, is_single);
  if (!shows_rounding(table, forms)) return precision;
  const NumberTable rounded{
      .columns = table.columns, .values = table.values, .lines = {}, .digits = std::move(forms), .notes = {}};
  const std::vector<double> errors = printing_errors(rounded);
  for (std::size_t i = 0; i < errors.size(); ++i) precision.errors[i] += errors[i];
  if (!is_single) precision.held_as = type_behind(rounded);
  precision.rounded_to = reach_of(rounded.values, rounded.digits).count;
  return precision;
}

}  // namespace firmly::detail
