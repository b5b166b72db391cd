#pragma once

#include <firmly/theory/linear_algebra/dense.hpp>

#include <array>
#include <utility>

namespace firmly::detail {

/// Keeps the factorisations of a family of systems for the last two steps, since a method mostly holds one
/// step and a law alternates between two.
class StepCache {
 public:
  explicit StepCache(std::function<LinearSolver(double step)> factor) : factor_(std::move(factor)) {}

  void solve(double step, ConstVectorRef right_side, VectorRef out) {
    if (kept_[0].step != step) {
      if (kept_[1].step != step) kept_[1] = {step, factor_(step)};
      std::swap(kept_[0], kept_[1]);
    }
    kept_[0].solver(right_side, out);
  }

 private:
  struct Kept {
    double step = 0;
    LinearSolver solver;
  };
  std::function<LinearSolver(double)> factor_;
  std::array<Kept, 2> kept_;
};

}  // namespace firmly::detail
