#include <algorithm>
#include <firmly/reports/csv.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/json_tree.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/text.hpp>

namespace firmly {
namespace detail {
namespace {

std::string csv_cell(const JsonTree* tree) {
  if (tree == nullptr) return {};
  if (const auto* text = tree->as<std::string>()) return csv_field(*text);
  if (const auto* number = tree->as<double>()) return exact_text(*number);
  if (const auto* number = tree->as<std::int64_t>()) return std::to_string(*number);
  return csv_field(compact_json(*tree));
}

/// The names of the members of all elements, in the order of first mention.
std::vector<std::string> csv_columns(const JsonTree::Object& document) {
  std::vector<std::string> columns;
  for (const JsonMember& array : document) {
    const auto* elements = array.tree.as<JsonTree::Array>();
    if (elements == nullptr) continue;
    for (const JsonTree& element : *elements) {
      for (const JsonMember& member : std::get<JsonTree::Object>(element.value)) {
        if (std::ranges::find(columns, member.name) == columns.end()) columns.push_back(member.name);
      }
    }
  }
  return columns;
}

/// The rows of one element, without the cells that all rows share. `by_point` gives each entry of its
/// arrays a row.
std::vector<std::string> csv_rows(const JsonTree& element, const std::vector<std::string>& columns,
                                  bool by_point) {
  const auto series_of = [&](const JsonTree* tree) {
    return by_point && tree != nullptr ? tree->as<JsonTree::Array>() : nullptr;
  };
  std::size_t count = 1;
  for (const std::string& column : columns) {
    if (const auto* series = series_of(element.find(column))) count = std::max(count, series->size());
  }
  std::vector<std::string> rows(count);
  for (const std::string& column : columns) {
    const JsonTree* member = element.find(column);
    const auto* series = series_of(member);
    for (std::size_t i = 0; i < count; ++i) {
      if (series != nullptr) member = i < series->size() ? &(*series)[i] : nullptr;
      rows[i] += ',' + csv_cell(member);
    }
  }
  return rows;
}

}  // namespace

std::string csv_field(std::string_view text) {
  std::string field = printable_lines(text);
  const auto first = field.find_first_not_of(" \t\n");
  if (first != std::string::npos && std::string_view("=+-@").find(field[first]) != std::string_view::npos) {
    field.insert(0, 1, '\'');
  }
  // Some spreadsheets split at semicolons and tabs too.
  if (field.find_first_of(",;\"\n\t") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char character : field) quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

}  // namespace detail

std::string to_csv(const Document& document) {
  using detail::JsonTree;
  const JsonTree tree = detail::to_json_tree(document);
  const auto& members = std::get<JsonTree::Object>(tree.value);
  const auto columns = detail::csv_columns(members);

  std::string csv = "array";
  for (const std::string& column : columns) csv += ',' + column;
  std::string run;
  for (const char* name : {"version", "seed", "interrupted"}) {
    csv.append(",").append(name);
    run += ',' + detail::csv_cell(tree.find(name));
  }
  csv += '\n';

  for (const detail::JsonMember& array : members) {
    const auto* elements = array.tree.as<JsonTree::Array>();
    if (elements == nullptr) continue;
    for (const JsonTree& element : *elements) {
      const bool by_point = array.name == "rates" || array.name == "sweeps" || array.name == "tunings";
      for (const std::string& row : detail::csv_rows(element, columns, by_point)) {
        csv.append(array.name).append(row).append(run).append("\n");
      }
    }
  }
  return csv;
}

}  // namespace firmly
