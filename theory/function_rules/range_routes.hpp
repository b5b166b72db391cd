#pragma once

// For rules that only hand the oracles of a part on, and so are entrywise if it is.

#include <firmly/theory/subject.hpp>

#include <vector>

namespace firmly::detail {

/// How a vector oracle of a rule follows from an oracle J of its part.
struct RangeRoute {
  enum class Way {
    passed_on,   ///< J(x, t)
    moreau,      ///< t(x/t − J(x/t, 1/t))
    complement,  ///< x − tJ(x/t, 1/t)
    zero,        ///< 0, whatever J is
  };

  Oracle own;
  Oracle of_part;
  Way way = Way::passed_on;
};

/// `made`, which is entrywise if the part is and each of its vector oracles has a route. The first route
/// whose oracle the part has is taken.
Subject with_ranges_of(const Subject& made, const Subject& part, std::vector<RangeRoute> routes);

}  // namespace firmly::detail
