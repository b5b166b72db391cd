#pragma once

// A long vector is cut into pieces for the threads. The cuts depend on its length alone.

#include <firmly/theory/kernels/threads.hpp>

#include <algorithm>
#include <array>
#include <cstddef>

namespace firmly::detail::kernels {

inline constexpr std::size_t most_pieces_of_a_vector = 256;

/// A multiple of 32768.
constexpr std::size_t piece_length_for(std::size_t n) {
  constexpr std::size_t shortest = 1U << 15U;
  return (n / (shortest * most_pieces_of_a_vector) + 1) * shortest;
}

/// Calls work(first, count) on ranges that cover the indices below n.
template <class Work>
void visit_pieces(std::size_t n, const Work& work) {
  if (n < entries_worth_sharing) {
    work(0, n);
    return;
  }
  const std::size_t length = piece_length_for(n);
  share_out((n + length - 1) / length, [&](std::size_t piece, std::size_t /*worker*/) {
    work(piece * length, std::min(length, n - piece * length));
  });
}

/// The same, with what the calls return merged from left to right.
template <class Work, class Merge>
auto merge_pieces(std::size_t n, const Work& work, const Merge& merge) {
  if (n < entries_worth_sharing) return work(0, n);
  const std::size_t length = piece_length_for(n);
  std::array<decltype(work(0, n)), most_pieces_of_a_vector> parts{};
  visit_pieces(n, [&](std::size_t first, std::size_t count) { parts[first / length] = work(first, count); });
  auto whole = parts[0];
  for (std::size_t piece = 1; piece * length < n; ++piece) whole = merge(whole, parts[piece]);
  return whole;
}

}  // namespace firmly::detail::kernels
