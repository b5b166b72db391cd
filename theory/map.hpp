#pragma once

#include <firmly/theory/subject.hpp>

namespace firmly {

/// A map T: ℝⁿ → ℝⁿ whose fixed points are sought.
class Map : public Subject {
 public:
  explicit Map(Subject subject) : Subject(std::move(subject), Kind::map) {}

  /// Tx.
  void apply(ConstVectorRef x, VectorRef out) const { call(Oracle::apply, x, 0, out); }
};

/// Give the oracles that you have, and leave out the rest.
struct MapSpec {
  std::string name = "map";
  std::optional<Index> dimension{};  ///< Absent: any length from 1.
  VectorOracle apply{};
  Claims claims{};
  Accuracy accuracy{};
};

Map make_map(MapSpec spec);

}  // namespace firmly
