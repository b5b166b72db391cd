#include <firmly/properties/subjects/loose_json.hpp>
#include <firmly/properties/subjects/protocol.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace firmly::detail {
namespace {

constexpr double largest_dimension = 1e6;

/// The object that ends the line, if it has one of these keys. Print without a line end may stand before it.
std::optional<JsonTree> message_in(std::string_view line, std::initializer_list<std::string_view> keys) {
  const auto mentioned = [&](std::string_view key) {
    return line.find(fmt::format("\"{}\"", key)) != std::string_view::npos;
  };
  if (std::ranges::none_of(keys, mentioned)) return std::nullopt;
  std::string complaint;
  std::size_t start = line.find('{');
  const bool begins_as_message = start != std::string_view::npos && line.find_first_not_of(" \t") == start;
  for (int attempt = 0; attempt < 8 && start != std::string_view::npos;
       ++attempt, start = line.find('{', start + 1)) {
    try {
      JsonTree message = parse_loosely(line.substr(start));
      if (std::ranges::any_of(keys, [&](std::string_view key) { return message.find(key) != nullptr; }))
        return message;
      if (attempt == 0) return std::nullopt;
    } catch (const std::invalid_argument& error) {
      if (attempt == 0) complaint = error.what();
    }
  }
  require(!begins_as_message, "the reply {:.120} is not JSON: {}", line, complaint);
  return std::nullopt;
}

std::string text_of(const JsonTree& value) {
  const auto* text = value.as<std::string>();
  return text != nullptr ? *text : compact_json(value);
}

bool is_false(const JsonTree& value) { return value.as<bool>() != nullptr && !*value.as<bool>(); }

/// The number of its members, or 0 for what is no object.
std::size_t member_count(const JsonTree& value) {
  const auto* object = value.as<JsonTree::Object>();
  return object != nullptr ? object->size() : 0;
}

/// A field that is there and neither null nor empty. Some languages wrap every scalar in a list.
const JsonTree* field(const JsonTree& object, std::string_view key) {
  const JsonTree* found = object.find(key);
  if (found == nullptr || found->as<std::monostate>() != nullptr) return nullptr;
  if (const auto* members = found->as<JsonTree::Object>()) return members->empty() ? nullptr : found;
  const auto* list = found->as<JsonTree::Array>();
  if (list == nullptr || list->size() > 1) return found;
  return list->empty() ? nullptr : &list->front();
}

double number_in(const JsonTree& value, std::string_view name) {
  const auto number = to_number(value);
  if (!number) throw std::invalid_argument(fmt::format("{} must be a number; got {}", name, excerpt(value)));
  return *number;
}

std::optional<Index> dimension_in(const JsonTree& message, std::string_view key) {
  const JsonTree* value = field(message, key);
  if (value == nullptr) return std::nullopt;
  const double n = number_in(*value, key);
  require(n >= 1 && n == std::floor(n), "{} must be a whole number from 1, or null; got {}", key,
          excerpt(*value));
  require(n <= largest_dimension, "{} is {}, and the protocol's limit is {}", key, n, largest_dimension);
  return static_cast<Index>(n);
}

/// The element of a range with this name.
template <class Range, class Name>
auto named(const Range& choices, const Name& name_of, std::string_view what, const std::string& name) {
  std::vector<std::string> names;
  for (const auto& choice : choices) {
    if (name_of(choice) == name) return choice;
    names.emplace_back(name_of(choice));
  }
  throw std::invalid_argument(unknown_name(what, name, names));
}

OracleSet oracles_in(const JsonTree& message, std::string_view key, Kind kind) {
  OracleSet oracles;
  const JsonTree* listed = field(message, key);
  if (listed == nullptr) return oracles;
  require(listed->as<JsonTree::Object>() == nullptr, "{} must be a list of names", key);
  const auto* list = listed->as<JsonTree::Array>();
  for (const JsonTree& name : list != nullptr ? std::span<const JsonTree>(*list) : std::span(listed, 1)) {
    oracles.insert(named(
        oracles_of(kind), [](Oracle oracle) { return to_string(oracle); },
        fmt::format("{} oracle", to_string(kind)), text_of(name)));
  }
  return oracles;
}

Claims claims_in(const JsonTree& message, Kind kind) {
  Claims claims;
  const JsonTree* listed = field(message, "claims");
  if (listed == nullptr) return claims;
  const auto* members = listed->as<JsonTree::Object>();
  require(members != nullptr, "claims must be an object, such as {{\"smooth\": 2}}; got {}",
          excerpt(*listed));
  for (const JsonMember& member : *members) {
    const std::string& name = member.name;
    const ClaimField claim = named(
        claims_of(kind), [](const ClaimField& known) { return known.name; },
        fmt::format("{} claim", to_string(kind)), name);
    const JsonTree* value = field(*listed, name);
    if (value == nullptr) continue;
    if (claim.flag != nullptr) {
      const double truth = to_number(*value).value_or(-1);
      require(truth == 0 || truth == 1, "the claim {} must be true or false; got {}", name, excerpt(*value));
      claims.*claim.flag = truth == 1;
    } else if (!is_false(*value)) {
      require(value->as<bool>() == nullptr, "the claim {} takes its constant, as in \"{}\": 2; got true",
              name, name);
      // NaN is how some libraries say "unknown", and an infinite upper bound says nothing.
      const double constant = number_in(*value, "the claim " + name);
      const bool upper_bound = name == "smooth" || name == "lipschitz" || name == "norm";
      if (!std::isnan(constant) && !(upper_bound && std::isinf(constant) && constant > 0))
        claims.*claim.constant = constant;
    }
  }
  return claims;
}

Accuracy accuracy_in(const JsonTree& message) {
  Accuracy accuracy;
  if (const JsonTree* value = field(message, "accuracy")) accuracy.relative = number_in(*value, "accuracy");
  if (const JsonTree* value = field(message, "max_abs")) accuracy.max_abs = number_in(*value, "max_abs");
  if (const JsonTree* value = field(message, "steps")) {
    const auto* ends = value->as<JsonTree::Array>();
    require(ends != nullptr && ends->size() == 2, "steps must be [least, greatest]; got {}", excerpt(*value));
    accuracy.min_step = number_in(ends->front(), "a step");
    accuracy.max_step = number_in(ends->back(), "a step");
  }
  return accuracy;
}

void throw_if_error(const JsonTree& message) {
  const JsonTree* error = field(message, "error");
  const bool is_error =
      error != nullptr && !is_false(*error) && !(text_of(*error).empty() && member_count(message) > 1);
  if (is_error) throw std::invalid_argument(fmt::format("{:.2000}", text_of(*error)));
}

/// With a decimal point, so that a language which tells the two apart never gets whole numbers.
void append_real(std::string& text, double number) {
  const std::size_t start = text.size();
  fmt::format_to(std::back_inserter(text), "{}", number);
  if (text.find_first_of(".e", start) == std::string::npos) text += ".0";
}

}  // namespace

std::string oracle_request(Oracle oracle, ConstVectorRef x, double step) {
  std::string request = fmt::format(R"({{"call":"{}","x":[)", to_string(oracle));
  for (const double entry : x) {
    append_real(request, entry);
    request += ',';
  }
  request.back() = ']';
  if (takes_step(oracle)) append_real(request += R"(,"step":)", step);
  return request += "}\n";
}

std::optional<Description> read_description(std::string_view line) {
  const auto message = message_in(line, {"protocol", "kind", "oracles", "error"});
  if (!message) return std::nullopt;
  throw_if_error(*message);
  const JsonTree* protocol = field(*message, "protocol");
  require(protocol != nullptr, "\"protocol\": 1 is missing");
  require(to_number(*protocol) == 1, "this firmly speaks protocol 1; got {}", excerpt(*protocol));
  const JsonTree* kind = field(*message, "kind");
  require(kind != nullptr, "kind is missing; it is function, set, operator, map or linear");

  Description description{.kind = named(
                              all_kinds, [](Kind known) { return to_string(known); }, "kind", text_of(*kind)),
                          .out_of_process = true};
  const JsonTree* name = field(*message, "name");
  description.name = name != nullptr && !text_of(*name).empty() ? text_of(*name) : "subject";
  description.dimension = dimension_in(*message, "dimension");
  if (description.kind == Kind::linear)
    description.output_dimension = dimension_in(*message, "output_dimension");
  description.oracles = oracles_in(*message, "oracles", description.kind);
  require(!description.oracles.empty(), "oracles is missing or empty, so nothing can be checked");
  description.derived = oracles_in(*message, "derived", description.kind);
  description.claims = claims_in(*message, description.kind);
  description.accuracy = accuracy_in(*message);
  validate(description);
  return description;
}

bool read_answer(std::string_view line, Oracle oracle, VectorRef out) {
  const auto message = message_in(line, {"result", "error"});
  if (!message) return false;
  const JsonTree* result = message->find("result");
  const JsonTree* error = message->find("error");
  // A solver's log line, such as {"iteration": 3, "error": 1e-9}.
  if (result == nullptr && error != nullptr && is_number(*error) && member_count(*message) > 1) return false;
  throw_if_error(*message);
  require(result != nullptr, "the reply has neither a result nor an error");
  const std::vector<double> numbers = to_numbers(*result);
  require(std::ssize(numbers) == out.size(), "the result has {} entries, not {}", numbers.size(), out.size());
  require(oracle != Oracle::contains || numbers[0] == 0 || numbers[0] == 1,
          "the result must be true or false; got {}", numbers[0]);
  std::ranges::copy(numbers, out.begin());
  return true;
}

}  // namespace firmly::detail
