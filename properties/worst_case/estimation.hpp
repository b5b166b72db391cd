#pragma once

// The worst case of a trace, as a semidefinite program in the Gram matrix of its basis.

#include <firmly/properties/worst_case/interpolation.hpp>
#include <firmly/properties/worst_case/semidefinite.hpp>

namespace firmly::detail {

/// Vectors for the basis, and numbers for the unknowns.
struct Witness {
  Matrix basis;
  Vector values;
};

struct Estimate {
  enum class Outcome { solved, inaccurate, unbounded };

  Outcome outcome = Outcome::inaccurate;
  double bound = 0;
  /// Relative, as the solver's residuals suggest: how far the truth may lie above the bound, and how far
  /// below.
  double error_above = std::numeric_limits<double>::infinity();
  double error_below = std::numeric_limits<double>::infinity();
  std::vector<std::pair<PairInequality, double>> multipliers{};
  double radius_multiplier = 0;

  double error() const { return error_above + error_below; }
};

class Estimation {
 public:
  /// May show by a replay of the present witnesses that the truth is not below a bound.
  using Replayer = std::function<bool(double bound)>;

  /// The least of the measures is to be greatest, with the radius at most 1.
  Estimation(const Tracer& trace, GramForm radius, std::vector<GramForm> measures, std::stop_token stop);

  /// The basis vectors that remain once those are dropped which no condition can tell from others.
  Index order() const { return change_.rows(); }

  /// Keeps only the inequalities against the solution, as if each call met another member of the class.
  /// Witnesses must still obey all.
  void untie_calls();

  /// Only a trace that `may_be_unbounded` is ever called so.
  Estimate solve(bool may_be_unbounded, const Replayer& is_attained);

  /// The last solution cut to so many dimensions, if that still obeys every condition.
  std::optional<Witness> witness(Index dimension) const;
  /// Moves to a solution that is nearly as bad, and often has fewer dimensions.
  void flatten();

 private:
  struct Posed;
  struct Round {
    SemidefiniteSolution solution;
    Matrix change;  ///< From the traced basis to the one of the solution.
    Vector units;
    Estimate estimate;
    double reached = 0;        ///< By the primal point.
    double cap_influence = 0;  ///< d ln(bound) / d ln(cap on the trace).
  };

  Round solve_lazily(const Matrix& penalty, const std::function<bool(const Round&)>& suffices);
  Estimate estimate_from(const Posed& posed, const SemidefiniteSolution& solution) const;
  /// A solve in the present basis; nothing if a replay has attained its bound, which is then the best.
  std::optional<Round> unattained_round(const Replayer& is_attained);
  bool attains(const Estimate& estimate, const Round& witnessing, const Replayer& is_attained);
  bool admit_violated(const SemidefiniteSolution& solution, const Interpolation& points);

  const Tracer& trace_;
  Interpolation traced_;
  GramForm radius_;
  std::vector<GramForm> measures_;
  std::stop_token stop_;
  std::vector<PairInequality> active_, waiting_, untied_;
  Matrix change_;
  double cap_ = 0;
  bool is_whitened_ = false;
  Round best_;
};

}  // namespace firmly::detail
