#pragma once

#include <firmly/theory/catalogue/recipe.hpp>
#include <firmly/theory/subject.hpp>

#include <mutex>

namespace firmly::detail {

/// A catalogue entry that any Python thread may call.
struct SharedEntry {
  Recipe recipe;
  Subject subject;
  std::mutex in_use{};
};

}  // namespace firmly::detail
