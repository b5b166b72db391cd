#pragma once

#include <firmly/algorithms/driver.hpp>
#include <firmly/algorithms/method.hpp>
#include <firmly/problems/problem.hpp>

namespace firmly::detail {

struct SolveOptions {
  std::string method{};  ///< Empty: the problem's default.
  /// Each residual is to be at most tolerance·(1 + its largest term) in the ∞-norm, and the gap at most
  /// tolerance·max(1, |objective|), on the original problem.
  double tolerance = 1e-6;
  double time_limit = 60;  ///< In seconds, set-up included.
  std::int64_t iteration_limit = 10'000'000;
  Settings settings{};  ///< Steps refer to the problem's splitting, which may be scaled.
  std::stop_token stop{};
};

/// One judgement of the current point.
struct Checkpoint {
  std::int64_t iterations = 0;
  double seconds = 0;
  double error = 0;  ///< The least tolerance that it meets.
};

struct Answer {
  std::string method{};
  StopReason reason = StopReason::iteration_limit;  ///< `converged` exactly if `kkt` meets the tolerance.
  Candidate point{};                                ///< The best that was judged, with multipliers.
  Kkt kkt{};
  std::int64_t iterations = 0;
  std::int64_t oracle_calls = 0;
  double seconds = 0;  ///< Set-up and judging included.
  std::vector<Checkpoint> history{};
};

/// Runs a method from zero on the first splitting of the problem that fits its roles. The point is judged at
/// intervals that grow with the run, by 5 steps or a tenth, so that judging costs little.
/// Throws std::invalid_argument for a bad option, or a method that fits no splitting.
Answer solve(const Problem& problem, const SolveOptions& options = {});

/// Throws std::invalid_argument for an unknown method, or a tolerance or limit that is not positive.
void validate(const SolveOptions& options);

}  // namespace firmly::detail
