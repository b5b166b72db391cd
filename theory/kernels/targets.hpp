#pragma once

// Comes before any header of Highway. Each target is compiled separately, and a processor with SSSE3 but not
// SSE4 is too rare to pay for.
#define HWY_DISABLED_TARGETS HWY_SSSE3
