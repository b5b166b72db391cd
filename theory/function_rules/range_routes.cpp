#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/function_rules/range_routes.hpp>

#include <algorithm>
#include <array>

namespace firmly::detail {
namespace {

/// Goes by short stretches, since x/t needs room and `out` may be x.
void reflect_range(const RangeOracle& part, const RangeRoute& route, Index first, std::span<const double> x,
                   double step, std::span<double> out) {
  using Stretch = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 512>;
  constexpr std::size_t longest = Stretch::MaxRowsAtCompileTime;
  for (std::size_t at = 0; at < x.size(); at += longest) {
    const std::size_t count = std::min(longest, x.size() - at);
    const Eigen::Map<const Vector> from(&x[at], static_cast<Index>(count));
    Eigen::Map<Vector> to(&out[at], from.size());
    const Stretch scaled = from / step;
    Stretch answer(from.size());
    part(route.of_part, first + static_cast<Index>(at), {scaled.data(), count}, 1 / step,
         {answer.data(), count});
    if (route.way == RangeRoute::Way::moreau) {
      to = step * (scaled - answer);
    } else {
      to = from - step * answer;
    }
  }
}

}  // namespace

Subject with_ranges_of(const Subject& made, const Subject& part, std::vector<RangeRoute> routes) {
  if (part.entrywise() == nullptr) return made;
  std::erase_if(routes, [&](const RangeRoute& route) { return !part.has(route.of_part); });
  using enum Oracle;
  for (const Oracle oracle :
       {prox, conjugate_prox, gradient, subgradient, apply, resolvent, inverse_resolvent}) {
    if (made.has(oracle) && std::ranges::count(routes, oracle, &RangeRoute::own) == 0) return made;
  }
  return with_ranges(
      made, {[part, routes = std::move(routes)](Oracle oracle, Index first, std::span<const double> x,
                                                double step, std::span<double> out) {
        const RangeRoute& route = *std::ranges::find(routes, oracle, &RangeRoute::own);
        const RangeOracle& on_range = part.entrywise()->on_range;
        if (route.way == RangeRoute::Way::passed_on) return on_range(route.of_part, first, x, step, out);
        if (route.way == RangeRoute::Way::zero) return std::fill(out.begin(), out.end(), 0.0);
        reflect_range(on_range, route, first, x, step, out);
      }});
}

}  // namespace firmly::detail
