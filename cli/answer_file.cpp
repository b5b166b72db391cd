#include <firmly/cli/answer_file.hpp>
#include <firmly/cli/solution_file.hpp>
#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/files.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

/// A line such as `x1 2.5`, `x1 = 2.5` or `"x 1";2,5`. The value is absent if it is no number.
struct NamedValue {
  std::string name;
  std::optional<double> value;
};

using PlaceByName = std::map<std::string, Index, std::less<>>;

std::string unquoted_name(std::string_view field) {
  if (field.size() < 2 || field.front() != '"' || field.back() != '"') return std::string(field);
  std::string name;
  for (std::size_t i = 1; i + 1 < field.size(); i += field[i] == '"' ? 2 : 1) name += field[i];
  return name;
}

/// Names may hold any separator, so the longest known name wins; failing that, the last separator.
NamedValue named_value(std::string_view line, const PlaceByName& places) {
  constexpr std::string_view separators = " \t,;=:";
  constexpr int most_cuts = 8;
  std::optional<NamedValue> unknown;
  std::size_t cut = line.size();
  for (int tried = 0; tried < most_cuts && cut > 0; ++tried) {
    cut = line.find_last_of(separators, cut - 1);
    if (cut == std::string_view::npos) break;
    const std::size_t value_begins = std::min(line.find_first_not_of(separators, cut), line.size());
    const auto number = parse_field(line.substr(value_begins));
    NamedValue entry{unquoted_name(without_outer_blanks(line.substr(0, cut))),
                     number ? std::optional(number->value) : std::nullopt};
    if (places.contains(entry.name)) return entry;
    if (!unknown) unknown = std::move(entry);
  }
  return unknown.value_or(NamedValue{std::string(line), std::nullopt});
}

/// Whether one of the first lines has a known name and a value. Names may be numbers, so a lone row is not.
bool lists_names(LineReader reader, const PlaceByName& places) {
  int lines = 0;
  bool found = false;
  while (const auto line = reader.next()) {
    const std::string_view text = without_outer_blanks(*line);
    if (text.empty() || text.starts_with('#')) continue;
    const NamedValue entry = named_value(text, places);
    const bool known = entry.value && places.contains(entry.name);
    if (known && !parse_field(entry.name)) return true;
    found = found || known;
    if (++lines == 4) break;
  }
  return found && (lines > 1 || places.size() == 1);
}

Vector values_by_name(LineReader reader, const std::vector<std::string>& names, const PlaceByName& places) {
  Vector x = Vector::Constant(std::ssize(names), std::numeric_limits<double>::quiet_NaN());
  bool begun = false;
  while (const auto line = reader.next()) {
    const std::string_view text = without_outer_blanks(*line);
    const NamedValue entry = named_value(text, places);
    const auto place = places.find(entry.name);
    if (place == places.end()) {
      const bool heading =
          !begun && (!entry.value || lower_case(entry.name).find("obj") != std::string::npos);
      if (text.empty() || text.starts_with('#') || heading) continue;
      reader.fail(unknown_name("variable", entry.name, names));
    }
    const double value = entry.value.value_or(std::numeric_limits<double>::quiet_NaN());
    if (!std::isfinite(value)) reader.fail(quote_field(entry.name) + " needs one finite number");
    if (!std::isnan(x[place->second])) reader.fail(quote_field(entry.name) + " is given twice");
    x[place->second] = value;
    begun = true;
  }
  for (const auto& [name, place] : places) {
    if (std::isnan(x[place])) reader.fail_at(0, quote_field(name) + " has no value; list the zeros too");
  }
  return x;
}

ClaimedAnswer answer_in_result(const std::string& path, const Problem& problem) {
  std::vector<Solution> solutions = parse_document(read_text_file(path), path).solutions;
  if (solutions.size() > 1)
    std::erase_if(solutions, [&](const Solution& solution) { return solution.problem != problem.name(); });
  require(solutions.size() == 1, "{}: the result must hold one solution of {}; it holds {}", path,
          problem.name(), solutions.size());
  const Solution& solution = solutions.front();
  return claimed_answer(solution.status, solution.x, solution.multipliers, solution.certificate);
}

Vector numbers_in(const std::filesystem::path& path, const TableOptions& options,
                  const std::optional<std::pair<Index, Index>>& shape) {
  const NumberTable table = read_table(path, options);
  require(table.width() == 1 || table.height() == 1 || shape == std::pair(table.height(), table.width()),
          "{}: found {} rows of {} numbers, where one row or one column{} would do", path.string(),
          table.height(), table.width(),
          shape ? fmt::format(", or {} rows of {},", shape->first, shape->second) : "");
  return to_vector(table.values);
}

Vector greys_in(const std::filesystem::path& path, const TableOptions& options, Index rows, Index columns) {
  const Matrix image = read_matrix(path, options).dense;
  require(image.rows() == rows && image.cols() == columns, "{}: the image is {}×{}, and the problem's {}×{}",
          path.string(), image.rows(), image.cols(), rows, columns);
  Vector x(image.size());
  for (Index i = 0; i < x.size(); ++i) x[i] = image(i / columns, i % columns);
  return x;
}

ClaimedAnswer answer_of_any_length(const std::filesystem::path& path, const Problem& problem,
                                   const TableOptions& options) {
  const auto shape = problem.shape();
  if (!std::filesystem::is_regular_file(path))
    return {{numbers_in(path, options, shape)}};  // A pipe is read once.
  const ByteReader start(path, options.limits);
  if (start.starts_with("\x93NUMPY")) return {{numbers_in(path, options, shape)}};
  if (shape && (start.starts_with("\x89PNG") || start.starts_with("P5") || start.starts_with("P2")))
    return {{greys_in(path, options, shape->first, shape->second)}};
  if (without_outer_blanks(LineReader(path, options.limits).next().value_or("")).starts_with('{'))
    return answer_in_result(path.string(), problem);

  const std::vector<std::string> names = problem.unknown_names();
  PlaceByName places;
  for (const std::string& name : names) places.emplace(name, std::ssize(places));
  const bool are_distinct = !names.empty() && places.size() == names.size();
  for (std::size_t i = 0; i < names.size(); ++i) places.emplace(written_name(names[i]), i);
  if (are_distinct && lists_names({path, options.limits}, places))
    return {{values_by_name({path, options.limits}, names, places)}};
  return {{numbers_in(path, options, shape)}};
}

}  // namespace

ClaimedAnswer read_answer(const std::filesystem::path& path, const Problem& problem,
                          const TableOptions& options) {
  ClaimedAnswer answer = answer_of_any_length(path, problem, options);
  require(answer.certificate || answer.point.x.size() == problem.dimension(),
          "{}: found {} numbers, but {} has {} unknowns", path.string(), answer.point.x.size(),
          problem.name(), problem.dimension());
  return answer;
}

Vector read_multipliers(const std::filesystem::path& path, const TableOptions& options) {
  return numbers_in(path, options, std::nullopt);
}

}  // namespace firmly::detail
