#pragma once

#include <firmly/reports/document.hpp>

#include <stdexcept>

namespace firmly::detail {

/// One line of a list of known failures.
struct KnownFailure {
  std::string text;  ///< As it was written, without its comment.
  std::string subject;
  std::string law;

  bool covers(std::string_view subject_name, std::string_view law_name) const;
};

class BadKnownFailure : public std::invalid_argument {
 public:
  BadKnownFailure(std::size_t place, const std::string& message)
      : std::invalid_argument(message), line(place) {}

  std::size_t line;  ///< From 1.
};

/// Each line is LAW or SUBJECT LAW, blank, or a comment. The law is the last word. Throws BadKnownFailure if
/// it matches none of `law_names`.
std::vector<KnownFailure> parse_known_failures(const std::vector<std::string>& lines,
                                               const std::vector<std::string>& law_names);

/// Marks the violations that the entry covers. If there is none, the entry is stale, and the first covered
/// check that holds is marked instead; but only if the run was `thorough` in all that the entry covers.
void mark_known_failure(const KnownFailure& entry, bool thorough, std::vector<Check>& checks);

/// The entry whose `text` this is.
KnownFailure known_failure_of(std::string_view text);

}  // namespace firmly::detail
