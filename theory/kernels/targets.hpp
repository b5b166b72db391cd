#pragma once

#include <cstddef>

// Comes before any header of Highway. Each target is compiled separately, and a processor with SSSE3 but not
// SSE4 is too rare to pay for. Vectors with no fixed size cannot be members of a struct.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

namespace firmly::detail::kernels {

/// How far a long loop prefetches. The processor's own prefetcher starts afresh at each page, and does not
/// run ahead of stores.
inline constexpr std::size_t entries_ahead = 192;

}  // namespace firmly::detail::kernels
