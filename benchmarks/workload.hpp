#pragma once

// What a microbenchmark calls, and on which input.

#include <firmly/theory/catalogue/entry.hpp>

#include <cstdint>

namespace firmly::detail {

/// One oracle of one subject at one input, with step 1.
struct Workload {
  Subject subject;
  Oracle oracle;  ///< The prox, projection or resolvent; or else the forward oracle.
  Vector x;
  std::optional<Recipe> recipe{};  ///< Of a catalogue entry.
};

/// The shapes of input on which an entry's time differs, the usual one first: of "dense" and "sparse" (which
/// describe the result), "sorted", "reversed", "ties" and "uniform".
std::vector<std::string> shapes_of(const Entry& entry);

/// Any entry of the registry, rules included, on about n entries: `x` has the nearest length that it takes.
/// Nothing if its set-up at that length would take too long or too much memory.
std::optional<Workload> workload_of(const Entry& entry, Index n, std::string_view shape, std::uint64_t seed);

/// Any subject, on its own dimension or else on n entries. "dense" and "sparse" describe the input here.
Workload workload_of(const Subject& subject, Index n, std::string_view shape, std::uint64_t seed);

}  // namespace firmly::detail
