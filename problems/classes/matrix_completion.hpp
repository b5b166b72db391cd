#pragma once

#include <firmly/problems/problem.hpp>

namespace firmly::detail {

/// min ½‖observed part of X − M‖² + λ‖X‖*, where M is NaN at the entries that are not observed. X is stored
/// row after row, and so are the multipliers, one for each observed entry. Throws std::invalid_argument
/// unless some entry is observed, none is infinite, and λ > 0.
ProblemPtr matrix_completion(std::string_view source, const Matrix& entries, std::optional<double> lambda);

}  // namespace firmly::detail
