#pragma once

#include <firmly/theory/subject.hpp>

namespace firmly {

/// A nonempty, closed set C in ℝⁿ, convex unless its claims say otherwise.
class Set : public Subject {
 public:
  explicit Set(Subject subject) : Subject(std::move(subject), Kind::set) {}

  /// A nearest point of C.
  void project(ConstVectorRef x, VectorRef out) const { call(Oracle::project, x, 0, out); }
  /// Whether x is in C, to within the declared accuracy.
  bool contains(ConstVectorRef x) const { return call_scalar(Oracle::contains, x) != 0; }
  /// σ(x) = sup ⟨x, z⟩ over z in C, which may be +∞.
  double support(ConstVectorRef x) const { return call_scalar(Oracle::support, x); }
};

/// Give the oracles that you have, and leave out the rest.
struct SetSpec {
  std::string name = "set";
  std::optional<Index> dimension{};  ///< Absent: any length from 1.
  VectorOracle project{};
  std::function<bool(ConstVectorRef)> contains{};
  ScalarOracle support{};
  Claims claims{};
  Accuracy accuracy{};
};

Set make_set(SetSpec spec);

}  // namespace firmly
