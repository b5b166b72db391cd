#pragma once

#include <firmly/theory/subject.hpp>

#include <functional>
#include <span>

namespace firmly::detail {

/// Which rows of the data this process holds. The rows fall to the agents in equal runs, and the agents to
/// the processes likewise. Every process must make the same calls that combine numbers, in the same order.
struct RowShare {
  Index process = 0;
  Index processes = 1;
  /// Each replaces its numbers by their sum, or their greatest, over the processes. Empty for one process.
  std::function<void(std::span<double>)> sum{}, greatest{};

  bool is_split() const { return processes > 1; }
  Index first_agent(Index agents) const { return agents * process / processes; }
  Index end_agent(Index agents) const { return agents * (process + 1) / processes; }
  static Index first_row(Index agent, Index agents, Index all_rows) { return all_rows * agent / agents; }

  /// The first of its rows, and the one past its last. Throws unless every agent gets a row.
  std::pair<Index, Index> own_rows(Index agents, Index all_rows) const;

  double total(double own) const;
  Vector totals(Vector own) const;
  double largest(double own) const;
  Vector each_largest(Vector own) const;
};

}  // namespace firmly::detail
