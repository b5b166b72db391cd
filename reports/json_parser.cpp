#include <fmt/format.h>

#include <algorithm>
#include <firmly/reports/json_tree.hpp>
#include <firmly/reports/text.hpp>
#include <nlohmann/json.hpp>
#include <sstream>
#include <stdexcept>

namespace firmly::detail {
namespace {

/// Builds a JsonTree from the events of nlohmann's parser, and notes the line of each value.
class TreeBuilder final : public nlohmann::json::json_sax_t {
 public:
  TreeBuilder(std::string_view text, std::string_view source_name)
      : text_(text), source_name_(source_name), stream_(std::string(text)) {}

  JsonTree parse() {
    nlohmann::json::sax_parse(stream_, this);
    return std::move(root_);
  }

  bool null() override { return add({}); }
  bool boolean(bool value) override { return add({value}); }
  bool number_integer(std::int64_t value) override { return add({value}); }
  bool number_unsigned(std::uint64_t value) override { return add({value}); }
  bool number_float(double value, const std::string& /*text*/) override { return add({value}); }
  bool string(std::string& value) override { return add({std::move(value)}); }
  bool binary(binary_t& /*value*/) override { return false; }  // JSON text has none.
  bool start_object(std::size_t /*size*/) override { return open({JsonTree::Object{}}); }
  bool start_array(std::size_t /*size*/) override { return open({JsonTree::Array{}}); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(std::string& name) override {
    std::get<JsonTree::Object>(open_.back().value).push_back({std::move(name), {}});
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    // The library's message starts with its own code and position.
    std::string_view cause = error.what();
    for (const std::string_view prefix_end : {"] ", " - "}) {
      const auto at = cause.find(prefix_end);
      if (at != std::string_view::npos) cause.remove_prefix(at + prefix_end.size());
    }
    fail("malformed JSON: " + shortened(cause, 160));
  }

 private:
  static constexpr std::size_t deepest_nesting = 64;

  [[noreturn]] void fail(const std::string& cause) {
    throw std::runtime_error(fmt::format("{}:{}: {}", printable(source_name_), line(), cause));
  }

  /// The parser may have read one character past a value, so the last one read does not count.
  std::size_t line() {
    const auto read = static_cast<std::size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  bool open(JsonTree tree) {
    if (open_.size() == deepest_nesting) {
      fail(fmt::format("JSON is nested more than {} deep, which is the limit", deepest_nesting));
    }
    tree.line = line();
    open_.push_back(std::move(tree));
    return true;
  }

  bool close() {
    JsonTree tree = std::move(open_.back());
    open_.pop_back();
    return add(std::move(tree));
  }

  bool add(JsonTree tree) {
    if (tree.line == 0) tree.line = line();
    if (open_.empty()) {
      root_ = std::move(tree);
    } else if (auto* array = std::get_if<JsonTree::Array>(&open_.back().value)) {
      array->push_back(std::move(tree));
    } else {
      std::get<JsonTree::Object>(open_.back().value).back().tree = std::move(tree);
    }
    return true;
  }

  std::string_view text_;
  std::string_view source_name_;
  std::istringstream stream_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
  std::vector<JsonTree> open_;
  JsonTree root_;
};

}  // namespace

JsonTree parse_json_tree(std::string_view text, std::string_view source_name) {
  return TreeBuilder(text, source_name).parse();
}

}  // namespace firmly::detail
