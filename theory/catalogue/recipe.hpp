#pragma once

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/vector.hpp>

#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace firmly::detail {

/// A named number, vector or matrix.
struct Parameter {
  using Value = std::variant<double, Vector, Matrix>;

  Parameter(std::string parameter_name, double number) : name(std::move(parameter_name)), value(number) {}
  Parameter(std::string parameter_name, Vector vector)
      : name(std::move(parameter_name)), value(std::move(vector)) {}
  Parameter(std::string parameter_name, Matrix matrix)
      : name(std::move(parameter_name)), value(std::move(matrix)) {}
  Parameter(std::string parameter_name, const Coefficients& coefficients);

  std::string name;
  Value value;
};

using Parameters = std::vector<Parameter>;

/// How to build a subject from the registry: an entry, the subjects that it is made of, and its parameters.
/// Unlike a subject it can be printed, stored, shrunk and handed to another thread.
struct Recipe {
  std::string entry;
  std::vector<Recipe> parts{};
  Parameters parameters{};
};

/// As in `box(lower=[0, -inf], upper=2)`. Numbers round-trip; a matrix is a list of rows.
std::string to_string(const Recipe& recipe);
std::string to_string(const Parameter::Value& value);

/// The inverse of `to_string`. Throws std::invalid_argument with the place of a syntax error.
Recipe parse_recipe(std::string_view text);

/// Reads `name=value`. The brackets round a vector may be left out.
Parameter parse_parameter(std::string_view text);

}  // namespace firmly::detail
