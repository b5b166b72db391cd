#include <firmly/problems/classes/gibbs_law.hpp>
#include <firmly/problems/classes/water_filling.hpp>
#include <firmly/solvers/referee.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// xᵢ = (level − 1/aᵢ)₊. Heights count from the lowest floor, so that a small budget is not lost beside it.
Candidate fill_with_water(const Channels& channels) {
  const double best = channels.gains.maxCoeff();
  Vector floors = channels.gains;
  for (double& floor : floors) floor = (best - floor) / best / floor;
  std::vector<double> rising(floors.begin(), floors.end());
  std::ranges::sort(rising);
  long double volume = channels.budget;
  double level = channels.budget;
  for (std::size_t wet = 1; wet < rising.size() && rising[wet] < level; ++wet) {
    volume += rising[wet];
    level = static_cast<double>(volume / static_cast<long double>(wet + 1));
  }
  return {(level - floors.array()).max(0), Vector::Constant(1, best / (1 + best * level))};
}

void offer_gibbs_law(const MomentBounds& data, Referee& referee) {
  const GibbsLaw law = fit_gibbs_law(data, [&] {
    if (referee.verdict()) return false;
    referee.count(1, 2 + data.bounds.size());
    return true;
  });
  referee.offer(Candidate{law.probabilities, law.multipliers});
  referee.offer(Certificate{.of = Certificate::Of::infeasibility, .ray = law.multipliers});
}

bool has_closed_form(const Problem& problem) {
  const MomentBounds* data = moment_bounds_of(problem);
  return data != nullptr ? data->bounds.size() <= most_fitted_moments : channels_of(problem) != nullptr;
}

StopReason run_closed_form(Referee& referee) {
  if (const Channels* channels = channels_of(referee.problem())) {
    referee.count(1, 1);
    referee.offer(fill_with_water(*channels));
  }
  if (const MomentBounds* data = moment_bounds_of(referee.problem())) offer_gibbs_law(*data, referee);
  return referee.verdict().value_or(StopReason::diverged);
}

}  // namespace

Solver closed_form_solver() {
  return {
      .name = "closed-form",
      .about =
          "for water-filling the level, by sorting; for max-entropy the Gibbs law p ∝ exp(−Aᵀv), with v by "
          "Newton's method",
      .applies = has_closed_form,
      .run = run_closed_form};
}

}  // namespace firmly::detail
