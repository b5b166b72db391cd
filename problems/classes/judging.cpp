#include <firmly/problems/classes/judging.hpp>
#include <firmly/theory/require.hpp>

#include <cmath>

namespace firmly::detail {

Residual worse_residual(const Residual& a, const Residual& b) {
  if (std::isnan(a.relative() + b.relative())) return {.norm = a.relative() + b.relative()};
  const Residual& worse = a.relative() >= b.relative() ? a : b;
  const double norm = std::max(a.norm, b.norm);
  return norm == worse.norm ? worse : Residual{norm, norm / worse.relative() - 1};
}

Residual negativity_of(ConstVectorRef x) { return {std::max(0.0, -x.minCoeff()), largest_size(x)}; }

Residual simplex_residual(ConstVectorRef x) {
  const double total = x.cwiseMax(0).sum();
  return worse_residual(negativity_of(x), {std::abs(total - 1), std::max(total, 1.0)});
}

Vector as_distribution(ConstVectorRef x) {
  Vector shares = x.cwiseMax(0);
  if (shares.sum() == 0) shares.setOnes();
  shares /= shares.sum();
  return shares;
}

void require_unknowns(const Problem& problem, ConstVectorRef x) {
  if (x.size() != problem.dimension())
    require(false, "{} has {} unknowns; got {}", problem.name(), problem.dimension(), x.size());
}

Vector multipliers_to_judge(const Problem& problem, const Candidate& point, Index count) {
  require_unknowns(problem, point.x);
  if (point.multipliers.size() == 0) return problem.multipliers_for(point.x);
  if (point.multipliers.size() != count)
    require(false, "{} has {} multipliers; got {}", problem.name(), count, point.multipliers.size());
  return point.multipliers;
}

}  // namespace firmly::detail
