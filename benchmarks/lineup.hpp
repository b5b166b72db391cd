#pragma once

// Which kernels, shapes and sizes a run covers.

#include <firmly/benchmarks/contest.hpp>
#include <firmly/benchmarks/micro.hpp>

namespace firmly::detail {

/// One kernel on one shape of input, over rising sizes.
struct Contender {
  std::string kernel;
  std::string shape;
  std::vector<Index> sizes;
  bool stops_when_slow = true;  ///< Sizes that a user asked for are timed however long they take.
  /// Nothing if the kernel cannot be set up at that size. What it throws names the kernel.
  std::function<std::optional<Contest>(Index n)> set_up;
};

/// A user's kernels, then the entries, then the methods. Throws std::invalid_argument for a pattern or a
/// shape that selects nothing.
std::vector<Contender> lineup_of(const MicroOptions& options);

/// Whether a call on n entries is likely to take over 0.1 s, by the first rows at the sizes so far.
bool would_take_too_long(const std::vector<Timing>& so_far, Index n);

/// Sets `exponent` in the rows of each kernel and shape, by least squares on the logarithms. Sizes below 500
/// are left out, since the fixed cost of a call hides their growth.
void fit_exponents(std::vector<Timing>& timings);

}  // namespace firmly::detail
