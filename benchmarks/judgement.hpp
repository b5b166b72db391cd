#pragma once

// Answers as rows of the result document. Their residuals and gap are the relative ones, which the tolerance
// bounds.

#include <firmly/reports/document.hpp>
#include <firmly/solvers/solve.hpp>

namespace firmly::detail {

Solution solve_to_report(const Problem& problem, const SolveOptions& options = {});

/// What someone else says that the answer is.
struct ClaimedAnswer {
  Candidate point{};
  std::optional<Certificate> certificate{};
};

Vector to_vector(const std::vector<double>& numbers);

/// It has a certificate if the status is "infeasible" or "unbounded".
ClaimedAnswer claimed_answer(std::string_view status, const std::vector<double>& x,
                             const std::vector<double>& multipliers, const std::vector<double>& ray);

/// By the problem's KKT code alone. What fails is `not-optimal`, with a line of reason for each cause. Throws
/// std::invalid_argument for a point of the wrong length.
Solution judge_answer(const Problem& problem, const ClaimedAnswer& claim, double tolerance);

/// The row of a run that gave no point.
Solution row_without_point(std::string problem, std::string method, std::string status, std::string reason);

}  // namespace firmly::detail
