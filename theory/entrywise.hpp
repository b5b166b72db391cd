#pragma once

// Subjects whose vector oracles treat each entry by itself, so that they can be asked for a range of indices.

#include <firmly/theory/subject.hpp>

#include <span>

namespace firmly::detail {

/// Answers a vector oracle for the entries from `first` on, which `x` and `out` hold. It keeps no scratch
/// space, so any number of threads may call it at once. `out` may be `x` itself. Nothing is checked.
using RangeOracle = std::function<void(Oracle oracle, Index first, std::span<const double> x, double step,
                                       std::span<double> out)>;

struct Entrywise {
  RangeOracle on_range;
  /// The same by plain scalar code, where `on_range` uses SIMD: the reference of tests and benchmarks.
  RangeOracle plainly{};
};

/// A subject whose vector oracles are these, on several threads for a long vector. The description, the
/// matrix and the scalar oracles are those of `whole`.
Subject with_ranges(const Subject& whole, Entrywise ranges);

}  // namespace firmly::detail
