#pragma once

// Comes before any header of Highway. Each target is compiled separately, and a processor with SSSE3 but not
// SSE4 is too rare to pay for. Vectors with no fixed size cannot be members of a struct.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
