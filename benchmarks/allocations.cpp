#include <firmly/benchmarks/allocations.hpp>

#include <cstddef>
#include <new>

namespace firmly::detail {
namespace {

thread_local std::int64_t allocation_count = 0;

}  // namespace

// Under --wrap=symbol, a call of the symbol reaches __wrap_symbol, and __real_symbol is the original.
// CMakeLists.txt lists the same symbols.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parameter lists.
#define FIRMLY_COUNT(Result, name, symbol, parameters, arguments) \
  Result real_##name parameters __asm__("__real_" symbol);        \
  Result counted_##name parameters __asm__("__wrap_" symbol);     \
  Result counted_##name parameters {                              \
    ++allocation_count;                                           \
    return real_##name arguments;                                 \
  }

FIRMLY_COUNT(void*, malloc, "malloc", (std::size_t size), (size))
FIRMLY_COUNT(void*, calloc, "calloc", (std::size_t count, std::size_t size), (count, size))
FIRMLY_COUNT(void*, realloc, "realloc", (void* block, std::size_t size), (block, size))
FIRMLY_COUNT(void*, aligned_alloc, "aligned_alloc", (std::size_t align, std::size_t size), (align, size))
FIRMLY_COUNT(void*, memalign, "memalign", (std::size_t align, std::size_t size), (align, size))
FIRMLY_COUNT(int, posix_memalign, "posix_memalign", (void** block, std::size_t align, std::size_t size),
             (block, align, size))

#define FIRMLY_COUNT_NEW(name, symbol)                                                                      \
  FIRMLY_COUNT(void*, name, symbol, (std::size_t size), (size))                                             \
  FIRMLY_COUNT(void*, name##_nothrow, symbol "RKSt9nothrow_t",                                              \
               (std::size_t size, const std::nothrow_t& tag), (size, tag))                                  \
  FIRMLY_COUNT(void*, name##_aligned, symbol "St11align_val_t", (std::size_t size, std::align_val_t align), \
               (size, align))                                                                               \
  FIRMLY_COUNT(void*, name##_aligned_nothrow, symbol "St11align_val_tRKSt9nothrow_t",                       \
               (std::size_t size, std::align_val_t align, const std::nothrow_t& tag), (size, align, tag))

FIRMLY_COUNT_NEW(new_object, "_Znwm")
FIRMLY_COUNT_NEW(new_array, "_Znam")

#undef FIRMLY_COUNT_NEW
#undef FIRMLY_COUNT
// NOLINTEND(bugprone-macro-parentheses)

// Read afresh each time, since a compiler takes it that malloc changes no variable of the program.
std::int64_t allocations_so_far() { return *static_cast<volatile std::int64_t*>(&allocation_count); }

std::int64_t allocations_in(const std::function<void()>& call) {
  const std::int64_t before = allocations_so_far();
  call();
  return allocations_so_far() - before;
}

}  // namespace firmly::detail
