#pragma once

#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/operator_view.hpp>

#include <algorithm>

namespace firmly::detail {

/// The θ and the L of a map, with ∞ for one that is not known.
struct MapConstants {
  double averaged = infinity;
  double lipschitz = infinity;

  /// With what each implies for the other: θ ≤ (1 + L)/2 if L ≤ 1, and L ≤ 1 if θ ≤ 1.
  Claims claims() const {
    const double slope = averaged <= 1 ? std::min(lipschitz, 1.0) : lipschitz;
    Claims made;
    if (slope <= 1) made.averaged = std::min(averaged, (1 + slope) / 2);
    if (slope < infinity) made.lipschitz = slope;
    return made;
  }

  static MapConstants of(const Subject& map) {
    const Claims implied =
        MapConstants{map.claims().averaged.value_or(infinity), map.claims().lipschitz.value_or(infinity)}
            .claims();
    return {implied.averaged.value_or(infinity), implied.lipschitz.value_or(infinity)};
  }
};

/// Those of I − tA.
MapConstants forward_constants(const OperatorView& a, double step);
/// Those of J(tA), or of 2J(tA) − I, for a monotone A.
MapConstants backward_constants(const OperatorView& a, double step, bool reflected);

}  // namespace firmly::detail
