#include <firmly/properties/subjects/loose_json.hpp>
#include <firmly/properties/subjects/replay_file.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

namespace firmly::detail {
namespace {

constexpr int replay_format = 1;

JsonTree to_stored_value(const Quantity& input) {
  if (const auto* number = std::get_if<double>(&input.value)) return {*number};
  const auto& numbers = std::get<std::vector<double>>(input.value);
  JsonTree::Array list(numbers.size());
  for (std::size_t i = 0; i < list.size(); ++i) list[i].value = numbers[i];
  return {std::move(list)};
}

JsonTree to_replay_entry(const Check& check, const Violation& violation) {
  JsonTree::Object entry{{"subject", {check.subject}}, {"law", {check.law}}};
  entry.reserve(3 + violation.counterexample.size());
  if (!violation.instance.empty()) {
    JsonTree::Array expressions(violation.instance.size());
    for (std::size_t i = 0; i < expressions.size(); ++i) expressions[i].value = violation.instance[i];
    entry.push_back({"instance", {std::move(expressions)}});
  }
  for (const Quantity& input : violation.counterexample)
    entry.push_back({input.name, to_stored_value(input)});
  return {std::move(entry)};
}

std::string entry_text(const JsonTree& entry) {
  const auto* members = entry.as<JsonTree::Object>();
  if (members == nullptr) return "\n    " + compact_json(entry);
  std::string lines;
  for (const JsonMember& member : *members) {
    lines += fmt::format("{}\n      {}: {}", lines.empty() ? "" : ",", compact_json({member.name}),
                         compact_json(member.tree));
  }
  return "\n    {" + lines + "\n    }";
}

JsonTree::Array failures_in(const std::string& path) {
  try {
    const std::string text = read_text_file(path);
    if (text.find_first_not_of(" \t\r\n") == std::string::npos) return {};
    const JsonTree file = parse_loosely(text);
    const JsonTree* failures = file.find("failures");
    const JsonTree* format = file.find("format");
    // A later format need not have that list.
    const bool is_later = format != nullptr && is_number(*format) && to_number(*format) > replay_format;
    require(is_later || (failures != nullptr && failures->as<JsonTree::Array>() != nullptr),
            "this is not a replay file: it has no list of \"failures\"");
    require(format != nullptr && is_number(*format) && to_number(*format) == replay_format,
            "the format is {}, and this firmly reads format {}",
            format != nullptr ? excerpt(*format) : "null", replay_format);
    return *failures->as<JsonTree::Array>();
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("{}: {}", path, error.what()));
  }
}

const std::string* find_text(const JsonTree& entry, const char* key) {
  const JsonTree* value = entry.find(key);
  return value != nullptr ? value->as<std::string>() : nullptr;
}

std::string text_field(const JsonTree& entry, const char* key) {
  const std::string* text = find_text(entry, key);
  require(text != nullptr, "\"{}\" is missing, or is not text", key);
  return *text;
}

/// A lone expression counts as a list of one, and null as a list of none.
std::span<const JsonTree> expressions_in(const JsonTree* instance) {
  if (instance == nullptr || instance->as<std::monostate>() != nullptr) return {};
  if (const auto* list = instance->as<JsonTree::Array>()) return *list;
  return {instance, 1};
}

/// An input that a law has gained since the case was stored keeps its default; a further vector is x.
Trial read_trial(const JsonTree& entry, const Property& property) {
  Trial trial;
  const JsonTree* instance = entry.find("instance");
  for (const JsonTree& expression : expressions_in(instance)) {
    require(expression.as<std::string>() != nullptr, "\"instance\" must be a list of expressions");
    if (property.draw) trial.instance.push_back(parse_recipe(*expression.as<std::string>()));
  }
  require(!property.draw || instance != nullptr, "\"instance\" is missing");
  require(!property.inputs.has(&Case::x) || entry.find("x") != nullptr, "\"x\" is missing");
  const Domain domain = domain_of(build_subjects(property, trial.instance));
  for (const auto& [name, member] : case_vectors) {
    const JsonTree* stored = entry.find(name);
    const std::vector<double> numbers = stored != nullptr ? to_numbers(*stored) : std::vector<double>();
    trial.inputs.*member = stored != nullptr
                               ? Point(Eigen::Map<const Vector>(numbers.data(), std::ssize(numbers)))
                               : trial.inputs.x;
  }
  for (const auto& [name, member] : case_numbers) {
    const JsonTree* stored = entry.find(name);
    if (stored == nullptr) continue;
    const std::vector<double> numbers = to_numbers(*stored);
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

std::vector<StoredTrial> trials_in(const std::string& path, const std::vector<Property>& properties,
                                   bool may_be_renamed) {
  const JsonTree::Array failures = failures_in(path);
  const auto names = [&](const std::string& subject) {
    return std::ranges::any_of(failures, [&](const JsonTree& entry) {
      const std::string* stored_subject = find_text(entry, "subject");
      return stored_subject != nullptr && *stored_subject == subject;
    });
  };
  const bool renamed =
      may_be_renamed && !properties.empty() && !properties.front().draw && !names(properties.front().subject);
  std::vector<StoredTrial> stored;
  std::size_t position = 0;
  for (const JsonTree& entry : failures) {
    ++position;
    try {
      const std::string subject = renamed ? properties.front().subject : text_field(entry, "subject");
      const std::string law = text_field(entry, "law");
      for (const Property& property : properties) {
        if (property.subject == subject && property.law == law && property.skipped.empty())
          stored.push_back({subject, law, read_trial(entry, property)});
      }
    } catch (const std::invalid_argument& error) {
      // Several subjects may share a file, and the case of another one need not fit.
      if (renamed && find_text(entry, "subject") != nullptr && find_text(entry, "law") != nullptr) continue;
      throw std::invalid_argument(fmt::format("{}: failure {}: {}", path, position, error.what()));
    }
  }
  return stored;
}

}  // namespace

std::string to_replay_file(const std::vector<Check>& checks, const std::string& path) {
  std::vector<std::string> entries;
  if (path != "-" && std::filesystem::is_regular_file(path)) {
    for (const JsonTree& earlier : failures_in(path)) entries.push_back(entry_text(earlier));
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
  if (!std::filesystem::is_directory(path)) return trials_in(path, properties, true);
  std::set<std::string> files;
  for (const auto& file : std::filesystem::directory_iterator(path)) {
    if (file.path().extension() == ".json" && !file.path().filename().string().starts_with('.'))
      files.insert(file.path().string());
  }
  std::vector<StoredTrial> stored;
  for (const std::string& file : files)
    std::ranges::move(trials_in(file, properties, false), std::back_inserter(stored));
  return stored;
}

}  // namespace firmly::detail
