#pragma once

#include <firmly/algorithms/driver.hpp>
#include <firmly/algorithms/method.hpp>
#include <firmly/problems/problem.hpp>

namespace firmly::detail {

struct SolveOptions {
  std::string method{};  ///< A method in its textbook form, or a solver. Empty: the problem's default.
  /// Each residual is to be at most tolerance·(1 + its largest term) in the ∞-norm, and the gap at most
  /// tolerance·max(1, |objective|), on the original problem.
  double tolerance = 1e-6;
  double time_limit = 60;  ///< In seconds, set-up included.
  std::int64_t iteration_limit = 10'000'000;
  Settings settings{};  ///< Of a method. Steps refer to the problem's splitting, which may be scaled.
  std::stop_token stop{};
};

/// One judgement of the current point.
struct Checkpoint {
  std::int64_t iterations = 0;
  double seconds = 0;
  double error = 0;  ///< The least tolerance that it meets.
  std::int64_t oracle_calls = 0;
};

struct Answer {
  std::string method{};
  /// `converged` exactly if `kkt` meets the tolerance or there is a certificate.
  StopReason reason = StopReason::iteration_limit;
  Candidate point{};  ///< The best that was judged, with multipliers.
  Kkt kkt{};
  std::optional<Certificate> certificate{};  ///< One that the problem has accepted.
  std::int64_t iterations = 0;
  std::int64_t oracle_calls = 0;
  double seconds = 0;  ///< Set-up and judging included.
  std::vector<Checkpoint> history{};

  /// "optimal", "infeasible", "unbounded", or the reason.
  std::string_view status() const;
};

/// Throws std::invalid_argument for a bad option, or a method that does not apply to the problem.
Answer solve(const Problem& problem, const SolveOptions& options = {});

/// The names of the solvers, and then of the methods.
std::vector<std::string> solver_and_method_names();

/// Those of them that apply to a problem. Finding out may take a factorisation, so it asks `is_wanted` first.
std::vector<std::string> applicable_methods(const Problem& problem,
                                            const std::function<bool(const std::string&)>& is_wanted = {});

/// Throws std::invalid_argument for an unknown method, or a tolerance or limit that is not positive.
void validate(const SolveOptions& options);

}  // namespace firmly::detail
