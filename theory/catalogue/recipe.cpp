#include <firmly/theory/catalogue/recipe.hpp>
#include <firmly/theory/require.hpp>

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <cctype>

namespace firmly::detail {
namespace {

/// recipe := name [ "(" (recipe | name "=" value) {"," ...} ")" ]
/// value  := number | "[" numbers "]" | "[" "[" numbers "]" {"," ...} "]"
class RecipeParser {
 public:
  explicit RecipeParser(std::string_view text) : text_(text) {}

  Recipe recipe(std::string entry, int depth) {
    constexpr int max_depth = 64;
    expect(depth < max_depth, "at most 64 levels of nesting");
    Recipe parsed{.entry = std::move(entry)};
    if (!take('(') || take(')')) return parsed;
    do {
      std::string word = name();
      if (take('=')) {
        parsed.parameters.push_back(parameter(std::move(word)));
      } else {
        parsed.parts.push_back(recipe(std::move(word), depth + 1));
      }
    } while (take(','));
    expect(take(')'), "a comma or )");
    return parsed;
  }

  Parameter assignment() {
    std::string word = name();
    expect(take('='), "=");
    if (peek() == '[') return parameter(std::move(word));
    Vector listed = numbers();
    return listed.size() == 1 ? Parameter(std::move(word), listed[0]) : Parameter(std::move(word), listed);
  }

  std::string name() {
    peek();
    const std::size_t start = at_;
    const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '_'; };
    while (at_ < text_.size() && in_name(text_[at_])) ++at_;
    expect(at_ > start, "a name");
    return std::string(text_.substr(start, at_ - start));
  }

  void finish() { expect(peek() == '\0' && at_ == text_.size(), "the end"); }

 private:
  Parameter parameter(std::string word) {
    if (!take('[')) return {std::move(word), number()};
    if (peek() != '[') return {std::move(word), rest_of_list()};
    std::vector<Vector> rows;
    do {
      expect(take('['), "[");
      rows.push_back(rest_of_list());
      expect(rows.back().size() == rows.front().size(), "rows of one length");
    } while (take(','));
    expect(take(']'), "a comma or ]");
    Matrix matrix(static_cast<Index>(rows.size()), rows.front().size());
    for (Index i = 0; i < matrix.rows(); ++i) matrix.row(i) = rows[static_cast<std::size_t>(i)];
    return {std::move(word), std::move(matrix)};
  }

  Vector rest_of_list() {
    Vector listed = numbers();
    expect(take(']'), "a comma or ]");
    return listed;
  }

  Vector numbers() {
    std::vector<double> listed{number()};
    while (take(',')) listed.push_back(number());
    return Eigen::Map<const Vector>(listed.data(), static_cast<Index>(listed.size()));
  }

  double number() {
    take('+');
    double parsed = 0;
    const auto result = fast_float::from_chars(text_.data() + at_, text_.data() + text_.size(), parsed);
    expect(result.ec == std::errc(), "a number");
    at_ = static_cast<std::size_t>(result.ptr - text_.data());
    return parsed;
  }

  char peek() {
    while (at_ < text_.size() && std::isspace(static_cast<unsigned char>(text_[at_])) != 0) ++at_;
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool take(char symbol) {
    if (peek() != symbol) return false;
    ++at_;
    return true;
  }

  void expect(bool found, std::string_view what) const {
    require(found, "in \"{:.200}\", at character {}: expected {}", text_, at_ + 1, what);
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

std::string bracketed(const Vector& vector) { return fmt::format("[{}]", fmt::join(vector, ", ")); }

}  // namespace

Parameter::Parameter(std::string parameter_name, const Coefficients& coefficients)
    : name(std::move(parameter_name)),
      value(coefficients.is_uniform() ? Value(coefficients[0]) : Value(coefficients.values())) {}

std::string to_string(const Parameter::Value& value) {
  if (const auto* number = std::get_if<double>(&value)) return fmt::format("{}", *number);
  if (const auto* vector = std::get_if<Vector>(&value)) return bracketed(*vector);
  std::vector<std::string> rows;
  for (const auto& row : std::get<Matrix>(value).rowwise()) rows.push_back(bracketed(row.transpose()));
  return fmt::format("[{}]", fmt::join(rows, ", "));
}

std::string to_string(const Recipe& recipe) {
  std::vector<std::string> arguments;
  arguments.reserve(recipe.parts.size() + recipe.parameters.size());
  for (const Recipe& part : recipe.parts) arguments.push_back(to_string(part));
  for (const Parameter& given : recipe.parameters)
    arguments.push_back(given.name + "=" + to_string(given.value));
  return arguments.empty() ? recipe.entry : fmt::format("{}({})", recipe.entry, fmt::join(arguments, ", "));
}

Recipe parse_recipe(std::string_view text) {
  RecipeParser parser(text);
  Recipe recipe = parser.recipe(parser.name(), 0);
  parser.finish();
  return recipe;
}

Parameter parse_parameter(std::string_view text) {
  RecipeParser parser(text);
  Parameter parameter = parser.assignment();
  parser.finish();
  return parameter;
}

}  // namespace firmly::detail
