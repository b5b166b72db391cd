#include <firmly/properties/sampling/known_failures.hpp>
#include <firmly/properties/subjects/loose_json.hpp>
#include <firmly/properties/subjects/protocol.hpp>
#include <firmly/properties/subjects/replay_file.hpp>
#include <firmly/properties/worst_case/part_class.hpp>
#include <firmly/reports/csv.hpp>
#include <firmly/reports/html.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/junit.hpp>
#include <firmly/reports/terminal.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <algorithm>

#include "targets.hpp"

namespace firmly::fuzz {
namespace {

std::vector<std::string> lines_of(std::string_view input) {
  std::vector<std::string> lines(1);
  for (const char character : input) {
    if (character == '\n') {
      lines.emplace_back();
    } else {
      lines.back() += character;
    }
  }
  std::erase(lines, "");
  return lines;
}

/// What firmly has written it must not refuse.
template <class Read>
auto read_back(const Read& read) {
  try {
    return read();
  } catch (const std::exception& error) {
    throw std::logic_error(std::string("what was written does not read back: ") + error.what());
  }
}

void loose_json(std::string_view input) {
  const std::string strict = detail::compact_json(detail::parse_loosely(input));
  read_back([&] { return detail::parse_json_tree(strict, ""); });
}

void reply(std::string_view input) {
  Vector answer(2);
  if (detail::read_answer(input, Oracle::prox, answer)) return;
  if (!detail::read_description(input)) throw std::invalid_argument("stray print");
}

/// A document that is accepted gets drawn by every view.
void document(std::string_view input) {
  const Document read = parse_document(input, "input");
  const std::string json = to_json(read);
  promise(read_back([&] { return to_json(parse_document(json, "")); }) == json, "a document round-trips");
  const auto is_control = [](unsigned char c) { return c < ' ' && c != '\n' && c != '\r' && c != '\t'; };
  const std::string markup = to_junit(read) + to_html(read);
  promise(markup.find("<b0>") == std::string::npos, "a name, such as those of the seeds, is never markup");
  promise(std::ranges::none_of(markup + to_terminal(read, {.verbose = true}) + to_csv(read), is_control),
          "no view has a control code");
}

void replay(std::string_view input) {
  // A property that draws its subjects builds them from the stored expressions.
  const detail::Property property{
      .subject = "mine", .law = "prox-optimality", .inputs = "x z step", .draw = [](detail::Source&, Index) {
        return detail::Instance{};
      }};
  const std::string saved = detail::to_replay_file({}, file_holding(input));
  detail::read_replay_file(file_holding(input), {property});
  read_back([&] { return detail::to_replay_file({}, file_holding(saved)); });
}

void expression(std::string_view input) {
  if (input.find('=') < input.find('(')) {
    detail::parse_parameter(input);
    return;
  }
  const std::string text = to_string(detail::parse_recipe(input));
  promise(read_back([&] { return to_string(detail::parse_recipe(text)); }) == text, "a recipe round-trips");
  detail::build(detail::parse_recipe(text));
}

void known_failures(std::string_view input) {
  for (const auto& entry : detail::parse_known_failures(lines_of(input), {"prox-optimality", "convexity"}))
    static_cast<void>(entry.covers("my norm#2", "convexity"));
}

void assumptions(std::string_view input) {
  for (const detail::PartClass& part : detail::classes_named_in(lines_of(input)))
    promise(part.slopes().width() >= 0, "a class that is accepted has a member");
}

}  // namespace

Parsers text_parsers() {
  return {{"loose-json", loose_json},  {"reply", reply},           {"document", document},
          {"replay", replay},          {"expression", expression}, {"known-failures", known_failures},
          {"assumptions", assumptions}};
}

}  // namespace firmly::fuzz
