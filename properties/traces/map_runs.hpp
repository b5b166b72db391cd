#pragma once

#include <firmly/properties/laws/law.hpp>

#include <stop_token>

namespace firmly::detail {

struct MapRunOptions {
  std::optional<double> averaged{};  ///< In place of the map's own claim.
  std::optional<Point> solution{};
  std::int64_t iterations = 300;
  std::uint64_t seed = 1;
  std::stop_token stop{};
};

/// Iterates a map from seeded starts of several sizes, and holds the runs to the laws that its claims
/// support. A map that is only nonexpansive is averaged with the identity first. A run ends where it leaves
/// the range in which the map is trusted. Throws std::invalid_argument unless the subject is a map that
/// claims to be nonexpansive.
Document audit_map(const Subject& map, const MapRunOptions& options);

/// `residual-monotonicity` along a short run, as a law of one map.
const Law& short_run_law();

}  // namespace firmly::detail
