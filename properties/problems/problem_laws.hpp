#pragma once

#include <firmly/properties/laws/case.hpp>
#include <firmly/properties/problems/problem_view.hpp>

namespace firmly::detail {

/// A law of problem classes. Its case has the point x, and the v that moves the multipliers.
struct ProblemLaw {
  std::string name;
  std::string statement;
  Comparison (*check)(const ProblemView& view, const Case& c) = nullptr;
  bool needs_constraints = false;
};

const std::vector<ProblemLaw>& problem_laws();

}  // namespace firmly::detail
