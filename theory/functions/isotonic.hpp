#pragma once

#include <firmly/theory/vector.hpp>

#include <vector>

namespace firmly::detail {

/// Keep one between calls, and they allocate nothing.
struct IsotonicScratch {
  struct Pool {
    double mean = 0;
    Index size = 0;
  };
  std::vector<Pool> pools;
};

/// The nearest nondecreasing vector, in linear time, by pooling adjacent violators. The order holds exactly
/// in spite of rounding. `out` may be x itself.
void isotonic_regression(ConstVectorRef x, VectorRef out, IsotonicScratch& scratch);

}  // namespace firmly::detail
