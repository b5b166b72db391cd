#include <firmly/theory/kkt.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace firmly::detail {

double Kkt::gap() const { return std::abs(objective - dual_objective); }

double Kkt::relative_gap() const { return gap() / std::max(1.0, std::abs(objective)); }

double Kkt::error() const {
  if (std::isnan(primal.relative() + dual.relative() + relative_gap()))
    return std::numeric_limits<double>::infinity();
  return std::max({primal.relative(), dual.relative(), relative_gap()});
}

}  // namespace firmly::detail
