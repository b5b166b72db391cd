#pragma once

#include <firmly/problems/quadratic_program.hpp>

namespace firmly::detail {

/// Each entry of a product, and the sum of the sizes of the terms that make it up.
struct SizedProduct {
  Vector sum, size;
};

SizedProduct sized_product(const SparseMatrix& matrix, ConstVectorRef x);
SizedProduct sized_adjoint_product(const SparseMatrix& matrix, ConstVectorRef v);

/// One vector and then another.
Vector joined(ConstVectorRef first, ConstVectorRef second);

/// What a program's objective and constraints come to at x. The constraints are the rows and then the bounds,
/// as the multipliers are.
struct ProgramPoint {
  ProgramPoint(const QuadraticProgram& program, ConstVectorRef x);

  /// The bound that a multiplier of this sign belongs to.
  double bound(Index i, double multiplier) const { return multiplier > 0 ? upper[i] : lower[i]; }
  double violation(Index i) const { return std::max({lower[i] - value[i], value[i] - upper[i], 0.0}); }

  Vector lower, upper;
  Vector value, size;  ///< (Ax, x), and the sizes of its terms.
  Vector gradient, gradient_size;
  double objective = 0;
  double largest_gradient_term = 0;  ///< The greater of ‖Qx‖∞ and ‖c‖∞.
};

}  // namespace firmly::detail
