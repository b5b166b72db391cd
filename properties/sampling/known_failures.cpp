#include <firmly/properties/sampling/known_failures.hpp>
#include <firmly/theory/names.hpp>

#include <fmt/core.h>

namespace firmly::detail {
namespace {

constexpr std::string_view entry_blanks = " \t\r\n";

std::string_view without_blanks(std::string_view text) {
  const std::size_t first = text.find_first_not_of(entry_blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(entry_blanks) + 1 - first);
}

/// A comment starts with a # at the start of a word, so that a subject may be called "norm#2".
std::string_view without_comment(std::string_view line) {
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '#' && (i == 0 || entry_blanks.find(line[i - 1]) != std::string_view::npos))
      return line.substr(0, i);
  }
  return line;
}

}  // namespace

bool KnownFailure::covers(std::string_view subject_name, std::string_view law_name) const {
  return matches(law, law_name) && matches(subject, subject_name);
}

KnownFailure known_failure_of(std::string_view text) {
  const std::size_t gap = text.find_last_of(entry_blanks);
  const bool has_subject = gap != std::string_view::npos;
  std::string_view subject = has_subject ? without_blanks(text.substr(0, gap)) : "*";
  if (subject.size() > 2 && subject.starts_with('"') && subject.ends_with('"'))
    subject = subject.substr(1, subject.size() - 2);
  return {.text = std::string(text),
          .subject = std::string(subject),
          .law = std::string(has_subject ? text.substr(gap + 1) : text)};
}

std::vector<KnownFailure> parse_known_failures(const std::vector<std::string>& lines,
                                               const std::vector<std::string>& law_names) {
  std::vector<KnownFailure> entries;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::string_view text = lines[i];
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    text = without_blanks(without_comment(text));
    if (text.empty()) continue;
    entries.push_back(known_failure_of(text));
    try {
      require_matches("law", {entries.back().law}, law_names);
    } catch (const std::invalid_argument& error) {
      throw BadKnownFailure(
          i + 1, fmt::format("the known failure \"{}\" must be LAW or SUBJECT LAW: {}", text, error.what()));
    }
  }
  return entries;
}

void mark_known_failure(const KnownFailure& entry, bool thorough, std::vector<Check>& checks) {
  Check* first_holding = nullptr;
  bool still_fails = false;
  for (Check& check : checks) {
    if (check.expected || !entry.covers(check.subject, check.law)) continue;
    if (check.verdict == Verdict::violated) check.known_failure = still_fails = true;
    if (check.verdict == Verdict::holds && first_holding == nullptr) first_holding = &check;
  }
  if (still_fails || !thorough || first_holding == nullptr) return;
  first_holding->known_failure = true;
  first_holding->reason +=
      fmt::format("{}remove the line \"{}\" from the known failures: nothing that it covers is violated",
                  first_holding->reason.empty() ? "" : "; ", entry.text);
}

}  // namespace firmly::detail
