#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

Arguments::Arguments(const Entry& entry, const Recipe& recipe) : entry_(entry), recipe_(recipe) {
  for (const Parameter& given : recipe.parameters) {
    if (std::ranges::count(entry.parameters, given.name, &ParameterInfo::name) == 0) {
      throw std::invalid_argument(entry.name + ": " +
                                  unknown_name("parameter", given.name, names_of(entry.parameters)));
    }
    require(std::ranges::count(recipe.parameters, given.name, &Parameter::name) == 1, "{}: {} is given twice",
            entry.name, given.name);
  }
}

Parameter::Value Arguments::find(std::string_view name) const {
  const auto given = std::ranges::find(recipe_.parameters, name, &Parameter::name);
  if (given != recipe_.parameters.end()) return given->value;
  const auto known = std::ranges::find(entry_.parameters, name, &ParameterInfo::name);
  if (known == entry_.parameters.end())
    throw std::logic_error(entry_.name + " reads a parameter that it does not list");
  if (const auto fallback = known->fallback) return *fallback;
  throw std::invalid_argument(
      fmt::format("{} needs the parameter {}: {}", entry_.name, name, known->meaning));
}

double Arguments::number(std::string_view name) const {
  const auto value = find(name);
  require(std::holds_alternative<double>(value), "{}: {} must be one number", entry_.name, name);
  return std::get<double>(value);
}

Index Arguments::count(std::string_view name) const {
  const double value = number(name);
  require(value >= 0 && value <= 1e8 && value == std::floor(value),
          "{}: {} must be a whole number from 0 to 1e8; got {}", entry_.name, name, value);
  return static_cast<Index>(value);
}

Coefficients Arguments::coefficients(std::string_view name) const {
  const auto value = find(name);
  if (const auto* uniform = std::get_if<double>(&value)) return *uniform;
  require(std::holds_alternative<Vector>(value), "{}: {} must be a number or a vector", entry_.name, name);
  return std::get<Vector>(value);
}

Vector Arguments::vector(std::string_view name) const { return coefficients(name).values(); }

Matrix Arguments::matrix(std::string_view name) const {
  const auto value = find(name);
  require(std::holds_alternative<Matrix>(value), "{}: {} must be a list of rows, such as [[1, 0], [0, 1]]",
          entry_.name, name);
  return std::get<Matrix>(value);
}

std::optional<Index> common_dimension(std::string_view entry, std::optional<Index> one,
                                      std::optional<Index> other) {
  if (!one || !other) return one ? one : other;
  require(*one == *other, "{}: the dimensions must agree; got {} and {}", entry, *one, *other);
  return one;
}

Index matrix_entries(std::string_view entry, Index rows, Index columns) {
  constexpr Index most = 100'000'000;
  require(rows >= 1 && columns >= 1 && rows <= most / columns,
          "{}: the shape must be at least 1 × 1, with at most 1e8 entries; got {} × {}", entry, rows,
          columns);
  return rows * columns;
}

void require_finite(std::string_view entry, std::string_view parameter,
                    const Eigen::Ref<const Matrix>& numbers) {
  require(numbers.size() > 0, "{}: {} must not be empty", entry, parameter);
  require(numbers.allFinite(), "{}: {} must be finite", entry, parameter);
}

void require_positive(std::string_view entry, std::string_view parameter, const Coefficients& numbers) {
  require_finite(entry, parameter, numbers.values());
  const double least = numbers.values().minCoeff();
  require(least > 0, "{}: {} must be positive; got {}", entry, parameter, least);
}

void require_nonnegative(std::string_view entry, std::string_view parameter, const Coefficients& numbers) {
  require_finite(entry, parameter, numbers.values());
  const double least = numbers.values().minCoeff();
  require(least >= 0, "{}: {} must not be negative; got {}", entry, parameter, least);
}

}  // namespace firmly::detail
