#pragma once

// A parsed problem as one line of JSON, so that an outside solver needs no reader of its own.

#include <firmly/problems/problem.hpp>

namespace firmly::detail {

struct ProblemMessage {
  std::string request;  ///< The call "load".
  /// Empty if the variables and multipliers are the problem's own. Throws std::invalid_argument for a wrong
  /// length.
  Recovery recover{};
};

/// Throws std::invalid_argument unless it is "quadratic-program" or "linear-model".
void require_known_form(const std::string& form);

/// Nothing if the problem has no such form.
std::optional<ProblemMessage> problem_message(const Problem& problem, const std::string& form);

}  // namespace firmly::detail
