#pragma once

// Parameters that several sets read, check or draw in the same way.

#include <firmly/theory/catalogue/entry.hpp>

namespace firmly::detail {

/// A count in which 0 stands for none.
std::optional<Index> count_if_given(const Arguments& given, std::string_view name);

/// The right side of a system with this matrix. Throws std::invalid_argument unless both are finite and fit.
Vector right_side_for(std::string_view entry, const Matrix& matrix, std::string_view parameter,
                      const Coefficients& numbers);

/// A signed permutation, often turned by reflections.
Matrix draw_orthogonal_matrix(Source& source, Index n);

/// Whole numbers or eighths, often sparse or with repeats. Their sums of products are exact, so a degenerate
/// vertex or a dependent equation is exactly so.
Matrix draw_grid_matrix(Source& source, Index rows, Index columns);

}  // namespace firmly::detail
