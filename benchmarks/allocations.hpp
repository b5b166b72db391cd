#pragma once

#include <cstdint>
#include <functional>

namespace firmly::detail {

/// How often this thread has called malloc, calloc, realloc, an aligned allocator or operator new. The linker
/// sends those calls through a counter and on to the usual allocator, so it sees all code that is linked
/// statically, templates included, but not the calls that a shared library makes within itself.
std::int64_t allocations_so_far();

/// Those that one call makes on this thread.
std::int64_t allocations_in(const std::function<void()>& call);

}  // namespace firmly::detail
