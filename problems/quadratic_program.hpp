#pragma once

#include <firmly/theory/functions.hpp>

#include <string>
#include <vector>

namespace firmly::detail {

/// min c₀ + ⟨c, x⟩ + ½⟨x, Qx⟩ subject to row_lower ≤ Ax ≤ row_upper and lower ≤ x ≤ upper. Bounds may be
/// infinite. Its multipliers are those of the rows and then those of the bounds, positive where an upper one
/// binds: Qx + c + Aᵀv + w = 0.
struct QuadraticProgram {
  std::string name{};
  SparseMatrix hessian{};  ///< Q, n×n with both triangles; without entries for a linear program.
  Vector cost{};
  double constant = 0;
  SparseMatrix matrix{};  ///< A, which may have no rows.
  Vector row_lower{}, row_upper{};
  Vector lower{}, upper{};
  bool maximises = false;  ///< The file's objective is the negative of the one held here.
  std::vector<std::string> row_names{}, column_names{};  ///< May be empty.
};

}  // namespace firmly::detail
