#pragma once

#include <firmly/reports/tables.hpp>

// Methods ranked over many problems, from the rows of a document alone.

namespace firmly::detail {

/// One method over the problems on which it was run.
struct Standing {
  std::string method;
  std::int64_t entered = 0;
  std::int64_t wins = 0;
  /// exp(mean ln(t + shift)) − shift for a shift of 10 ms, with each failure charged at its time limit.
  double mean_seconds = 0;
  double best_mean_seconds = 0;  ///< The same, of the quickest answer to each of those problems.
  std::vector<double> ratios{};  ///< For each problem solved, its time over the quickest; rising.
};

/// The compared solutions that were held to one tolerance.
struct League {
  std::optional<double> tolerance{};
  std::vector<Group<Solution>> problems{};  ///< In each, the answers from the quickest, and then the rest.
  std::vector<Standing> standings{};        ///< Most solved first, and then by mean time.
  std::vector<const Solution*> unreadable{};
};

/// Where merged documents ran a method twice on a problem, the better run counts.
std::vector<League> leagues_of(const Document& document);

/// The accuracy, the limits and the tuning budget, in sentences.
std::string rules_text(const League& league);

Table standings_table(const League& league);

/// A line for each problem, with its quickest method.
Table winners_table(const League& league);

/// Unreadable files, and with `runs` those runs whose failure has a reason beyond its status.
Table mishaps_table(const League& league, bool runs);

}  // namespace firmly::detail
