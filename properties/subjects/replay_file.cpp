#include <firmly/properties/subjects/loose_json.hpp>
#include <firmly/properties/subjects/replay_file.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace firmly::detail {
namespace {

constexpr int replay_format = 1;

Json to_replay_entry(const Check& check, const Violation& violation) {
  Json entry{{"subject", check.subject}, {"law", check.law}};
  if (!violation.instance.empty()) entry["instance"] = violation.instance;
  for (const Quantity& input : violation.counterexample) {
    std::visit([&](const auto& value) { entry[input.name] = value; }, input.value);
  }
  return entry;
}

std::string on_one_line(const Json& value) {
  if (value.is_number_float()) return fmt::format("{}", value.get<double>());
  if (!value.is_array()) return value.dump(-1, ' ', false, Json::error_handler_t::replace);
  std::vector<std::string> elements;
  for (const Json& element : value) elements.push_back(on_one_line(element));
  return fmt::format("[{}]", fmt::join(elements, ", "));
}

std::string entry_text(const Json& entry) {
  std::vector<std::string> lines;
  for (const auto& item : entry.items())
    lines.push_back(on_one_line(item.key()) + ": " + on_one_line(item.value()));
  return fmt::format("\n    {{\n      {}\n    }}", fmt::join(lines, ",\n      "));
}

Json failures_in(const std::string& path) {
  try {
    const Json file = parse_loosely(read_text_file(path));
    require(file.is_object() && file.contains("failures") && file["failures"].is_array(),
            "this is not a replay file: it has no list of \"failures\"");
    const Json format = file.value("format", Json());
    require(format == replay_format, "the format is {}, and this firmly reads format {}", excerpt(format),
            replay_format);
    return file["failures"];
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("{}: {}", path, error.what()));
  }
}

std::string text_field(const Json& entry, const char* key) {
  require(entry.is_object() && entry.contains(key) && entry[key].is_string(),
          "\"{}\" is missing, or is not text", key);
  return entry[key].get<std::string>();
}

/// An input that a law has gained since the case was stored keeps its default; a further vector is x.
Trial read_trial(const Json& entry, const Property& property) {
  Trial trial;
  for (const Json& expression : entry.value("instance", Json::array())) {
    require(expression.is_string(), "\"instance\" must be a list of expressions");
    if (property.draw) trial.instance.push_back(parse_recipe(expression.get<std::string>()));
  }
  require(!property.draw || entry.contains("instance"), "\"instance\" is missing");
  require(!property.inputs.has(&Case::x) || entry.contains("x"), "\"x\" is missing");
  const Domain domain = domain_of(build_subjects(property, trial.instance));
  for (const auto& [name, member] : case_vectors) {
    const std::vector<double> numbers =
        entry.contains(name) ? to_numbers(entry[std::string(name)]) : std::vector<double>();
    trial.inputs.*member = entry.contains(name)
                               ? Point(Eigen::Map<const Vector>(numbers.data(), std::ssize(numbers)))
                               : trial.inputs.x;
  }
  for (const auto& [name, member] : case_numbers) {
    if (!entry.contains(name)) continue;
    const std::vector<double> numbers = to_numbers(entry[std::string(name)]);
    require(numbers.size() == 1, "\"{}\" must be one number", name);
    trial.inputs.*member = numbers[0];
  }
  require(domain.admits(trial.inputs, property.inputs),
          "the inputs do not fit {}, which takes vectors of {} entries up to {} in size, steps in [{}, {}] "
          "and a weight in (0, 1)",
          property.subject, domain.dimension ? std::to_string(*domain.dimension) : "equally many",
          domain.range.max_abs, domain.range.min_step, domain.range.max_step);
  return trial;
}

}  // namespace

std::string to_replay_file(const std::vector<Check>& checks, const std::string& path) {
  std::vector<std::string> entries;
  if (path != "-" && std::filesystem::is_regular_file(path) && !std::filesystem::is_empty(path)) {
    for (const Json& earlier : failures_in(path)) entries.push_back(entry_text(earlier));
  }
  for (const Check& check : checks) {
    if (!check.violation || check.expected) continue;
    std::string entry = entry_text(to_replay_entry(check, *check.violation));
    if (std::ranges::count(entries, entry) == 0) entries.push_back(std::move(entry));
  }
  return fmt::format("{{\n  \"format\": {},\n  \"failures\": [{}\n  ]\n}}\n", replay_format,
                     fmt::join(entries, ","));
}

std::vector<StoredTrial> read_replay_file(const std::string& path, const std::vector<Property>& properties) {
  const Json failures = failures_in(path);
  const auto names = [&](const std::string& subject) {
    return std::ranges::any_of(failures, [&](const Json& entry) {
      return entry.is_object() && entry.value("subject", Json()) == subject;
    });
  };
  const bool renamed = !properties.empty() && !properties.front().draw && !names(properties.front().subject);
  std::vector<StoredTrial> stored;
  std::size_t position = 0;
  for (const Json& entry : failures) {
    ++position;
    try {
      const std::string subject = renamed ? properties.front().subject : text_field(entry, "subject");
      const std::string law = text_field(entry, "law");
      for (const Property& property : properties) {
        if (property.subject == subject && property.law == law && property.skipped.empty())
          stored.push_back({subject, law, read_trial(entry, property)});
      }
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(fmt::format("{}: failure {}: {}", path, position, error.what()));
    }
  }
  return stored;
}

}  // namespace firmly::detail
