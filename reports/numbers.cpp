#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <firmly/reports/numbers.hpp>
#include <vector>

namespace firmly::detail {
namespace {

std::string entries_text(std::span<const double> values) {
  std::string text;
  for (const double value : values) text += (text.empty() ? "" : ", ") + exact_text(value);
  return text;
}

}  // namespace

std::string exact_text(double value) { return std::isnan(value) ? "nan" : fmt::format("{}", value); }

std::string rounded_text(double value, int digits) {
  return std::isnan(value) ? "nan" : fmt::format("{:.{}g}", value, digits);
}

std::string upper_bound_text(double value) {
  if (!std::isnormal(value) || value < 0) return exact_text(value);
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1);
  // The division may round a value that has two digits already to just above a whole number.
  return rounded_text(std::ceil(value / unit - 1e-12) * unit, value >= 1 && value < 1e5 ? 6 : 2);
}

std::string duration_text(double seconds) {
  if (!std::isfinite(seconds) || seconds <= 0) return exact_text(seconds) + " s";
  if (seconds >= 100) return fmt::format("{:.0f} s", seconds);
  for (const char* unit : {" s", " ms", " µs"}) {
    if (seconds >= 0.9995) return rounded_text(seconds) + unit;
    seconds *= 1000;
  }
  return rounded_text(seconds) + " ns";
}

std::string count_text(std::int64_t count) {
  std::string text = std::to_string(count);
  const std::size_t sign = count < 0 ? 1 : 0;
  for (std::size_t end = text.size(); end > 3 + sign; end -= 3) text.insert(end - 3, ",");
  return text;
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count_text(count), noun, count == 1 ? "" : "s");
}

std::string vector_text(std::span<const double> values, bool whole) {
  constexpr std::size_t longest_in_full = 12;
  constexpr std::ptrdiff_t most_nonzeros_named = 6;
  if (whole || values.size() <= longest_in_full) return "[" + entries_text(values) + "]";

  const std::string length = fmt::format("[length {}: ", values.size());
  if (std::ranges::all_of(values, [&](double value) { return value == values.front(); })) {
    return length + "all " + exact_text(values.front()) + "]";
  }
  if (std::ranges::count_if(values, [](double value) { return value != 0; }) > most_nonzeros_named) {
    return length + entries_text(values.first(4)) + ", …, " + entries_text(values.last(2)) + "]";
  }
  std::string text = length;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] != 0) text += fmt::format("entry {} is {}, ", i + 1, exact_text(values[i]));
  }
  return text + "the rest 0]";
}

}  // namespace firmly::detail
