#pragma once

#include <firmly/problems/formats/libsvm.hpp>
#include <firmly/problems/problem.hpp>

namespace firmly::detail {

/// min ½‖Ax − b‖² + λ‖x‖₁, whose dual is max −½‖v‖² − ⟨b, v⟩ over ‖Aᵀv‖∞ ≤ λ. The source goes into its name.
/// Without a λ it takes a tenth of ‖Aᵀb‖∞. Throws std::invalid_argument unless 0 < λ < ∞.
ProblemPtr lasso(std::string_view source, Dataset data, std::optional<double> lambda = std::nullopt);

}  // namespace firmly::detail
