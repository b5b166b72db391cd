#pragma once

// Runs the code on real members of the classes. What it attains there, it can attain.

#include <firmly/properties/worst_case/estimation.hpp>
#include <firmly/reports/document.hpp>

namespace firmly::detail {

struct Replay {
  double attained = std::numeric_limits<double>::quiet_NaN();  ///< From a start at distance 1.
  Index dimension = 0;
  std::vector<Quantity> starts{};
  std::vector<WorstCase::Sample> samples{};
};

/// On members through the points of a witness. It attains NaN if they do not have the traced solution.
Replay replay_on(const Experiment& experiment, const Tracer& trace, const Witness& witness);

/// On the worst multiplications of the complex plane that a search finds, or the first that attain `enough`.
/// They are often the worst of all, and are members even of classes in which points need not extend to any.
Replay replay_in_plane(const Experiment& experiment, const Tracer& trace, double enough);

/// "*" for the solution, and then the number of the pair from 0; those of a second run get a prime.
std::string label_of(const Tracer& trace, std::size_t part, std::size_t pair);

}  // namespace firmly::detail
