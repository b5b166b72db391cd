#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace firmly::detail {

/// Throws std::invalid_argument with the formatted message unless the condition holds.
/// State the condition positively, so that NaN fails it.
template <class... Args>
void require(bool condition, fmt::format_string<Args...> message, Args&&... args) {
  if (!condition) throw std::invalid_argument(fmt::format(message, std::forward<Args>(args)...));
}

}  // namespace firmly::detail
