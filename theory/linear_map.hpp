#pragma once

#include <firmly/theory/subject.hpp>

namespace firmly {

/// A linear map A: ℝⁿ → ℝᵐ, with n its dimension and m its output dimension.
class LinearMap : public Subject {
 public:
  explicit LinearMap(Subject subject) : Subject(std::move(subject), Kind::linear) {}

  /// Ax.
  void apply(ConstVectorRef x, VectorRef out) const { call(Oracle::apply, x, 0, out); }
  /// Aᵀx.
  void adjoint(ConstVectorRef x, VectorRef out) const { call(Oracle::adjoint, x, 0, out); }
};

/// Give the oracles that you have, and leave out the rest.
struct LinearMapSpec {
  std::string name = "linear-map";
  std::optional<Index> dimension{};         ///< Absent: any length from 1.
  std::optional<Index> output_dimension{};  ///< Absent: that of the input.
  VectorOracle apply{};
  VectorOracle adjoint{};
  Claims claims{};
  Accuracy accuracy{};
};

LinearMap make_linear_map(LinearMapSpec spec);

}  // namespace firmly
