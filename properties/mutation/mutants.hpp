#pragma once

// Small faults of the kinds that have really shipped, put into any subject.

#include <firmly/theory/subject.hpp>

namespace firmly::detail {

struct Mutator {
  std::string name;              ///< As in "prox: step halved".
  std::optional<Oracle> oracle;  ///< The one that it changes; absent if it changes a claim.
  /// The subject with the fault. One that lacks the oracle or the claim comes back as it was.
  std::function<Subject(const Subject&)> apply;
};

/// Every fault that fits an oracle or a claim of one of these descriptions, which are of one kind.
std::vector<Mutator> mutators_for(const std::vector<Description>& samples);

}  // namespace firmly::detail
