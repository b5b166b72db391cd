#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace firmly::detail {

struct JsonMember;

/// A JSON value that keeps the order of its members and remembers its line, for error messages.
struct JsonTree {
  using Array = std::vector<JsonTree>;
  using Object = std::vector<JsonMember>;

  std::variant<std::monostate, bool, std::int64_t, std::uint64_t, double, std::string, Array, Object> value;
  std::size_t line = 0;

  template <class T>
  [[nodiscard]] const T* as() const {
    return std::get_if<T>(&value);
  }

  /// The member of that name, or null if there is none or this is no object.
  [[nodiscard]] const JsonTree* find(std::string_view name) const;
};

struct JsonMember {
  std::string name;
  JsonTree tree;
};

/// Throws std::runtime_error, with "source:line: cause", for malformed JSON and for nesting over 64 deep.
JsonTree parse_json_tree(std::string_view text, std::string_view source_name);

/// JSON text on one line. Non-finite numbers become "inf", "-inf" and "nan", and invalid UTF-8 U+FFFD.
std::string compact_json(const JsonTree& tree);

/// The same with one member a line. Arrays of numbers or strings stay on one line.
std::string indented_json(const JsonTree& tree);

}  // namespace firmly::detail
