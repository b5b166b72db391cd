#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <firmly/reports/json_tree.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/text.hpp>
#include <optional>

namespace firmly::detail {
namespace {

class JsonPrinter {
 public:
  JsonPrinter(std::string& out, std::optional<std::size_t> depth) : out_(&out), depth_(depth) {}

  void operator()(std::monostate /*null*/) const { *out_ += "null"; }
  void operator()(bool value) const { *out_ += value ? "true" : "false"; }
  void operator()(std::int64_t value) const { *out_ += std::to_string(value); }
  void operator()(std::uint64_t value) const { *out_ += std::to_string(value); }

  void operator()(double value) const {
    const std::string text = exact_text(value);
    if (!std::isfinite(value)) return (*this)(text);
    *out_ += text == "-0" ? "-0.0" : text;  // Readers take -0 for an integer, and drop the sign.
  }

  void operator()(const std::string& text) const {
    *out_ += '"';
    for (const char character : valid_utf8(text)) {
      const auto code = static_cast<unsigned char>(character);
      if (character == '"' || character == '\\') {
        *out_ += {'\\', character};
      } else if (character == '\n') {
        *out_ += "\\n";
      } else if (code < 0x20 || code == 0x7F) {
        *out_ += fmt::format("\\u{:04x}", code);
      } else {
        *out_ += character;
      }
    }
    *out_ += '"';
  }

  void operator()(const JsonTree::Array& array) const {
    const bool flat = std::ranges::none_of(
        array, [](const JsonTree& item) { return item.as<JsonTree::Object>() != nullptr; });
    const JsonPrinter layout(*out_, flat ? std::nullopt : depth_);
    layout.enclose('[', array, ']',
                   [](const JsonPrinter& inner, const JsonTree& item) { std::visit(inner, item.value); });
  }

  void operator()(const JsonTree::Object& object) const {
    enclose('{', object, '}', [](const JsonPrinter& inner, const JsonMember& member) {
      inner(member.name);
      *inner.out_ += ": ";
      std::visit(inner, member.tree.value);
    });
  }

 private:
  template <class Items, class Print>
  void enclose(char open, const Items& items, char close, Print print) const {
    const JsonPrinter inner(*out_, depth_ ? std::optional(*depth_ + 1) : std::nullopt);
    *out_ += open;
    for (const auto& item : items) {
      if (&item != items.data()) *out_ += depth_ ? "," : ", ";
      inner.break_line();
      print(inner, item);
    }
    if (!items.empty()) break_line();
    *out_ += close;
  }

  void break_line() const {
    if (depth_) out_->append("\n").append(2 * *depth_, ' ');
  }

  std::string* out_;
  std::optional<std::size_t> depth_;  ///< Absent where all goes on one line.
};

}  // namespace

const JsonTree* JsonTree::find(std::string_view name) const {
  const auto* object = as<Object>();
  if (object == nullptr) return nullptr;
  const auto member = std::ranges::find(*object, name, &JsonMember::name);
  return member == object->end() ? nullptr : &member->tree;
}

std::string compact_json(const JsonTree& tree) {
  std::string text;
  std::visit(JsonPrinter(text, std::nullopt), tree.value);
  return text;
}

std::string indented_json(const JsonTree& tree) {
  std::string text;
  std::visit(JsonPrinter(text, 0), tree.value);
  return text + '\n';
}

}  // namespace firmly::detail
