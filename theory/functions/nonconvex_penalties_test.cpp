#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/scalar_reference_test.hpp>

#include <boost/math/tools/minima.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Searches a grid from 0 to x, and refines round every point that is no higher than its neighbours.
Precise least_by_global_search(const std::function<Precise(const Precise&)>& objective, double x) {
  constexpr int cells = 40;
  const auto node = [&](int i) { return Precise(x) * std::clamp(i, 0, cells) / cells; };
  Precise least = objective(0);
  for (int i = 0; i <= cells; ++i) {
    const Precise here = objective(node(i));
    if (here > objective(node(i - 1)) || here > objective(node(i + 1))) continue;
    const Precise refined =
        boost::math::tools::brent_find_minima(objective, node(i - 1), node(i + 1), 60).second;
    least = std::min({least, here, refined});
  }
  return least;
}

void expect_global_minimisers(const Function& f, const std::function<Precise(const Precise&)>& h) {
  for (const double x : {1e-8, 0.4, 0.9, 1.3, 1.5, 1.6, 2.2, 70.0, 90.0, 1e8}) {
    EXPECT_DOUBLE_EQ(f.value(Vector{{-x}}), static_cast<double>(h(x)));
    for (const double step : {1e-4, 0.7, 2.0, 2.5, 3.0, 8.0, 1e4}) {
      const auto objective = [&](const Precise& p) { return h(p) + (p - x) * (p - x) / (2 * step); };
      const double p = -answer(f, Oracle::prox, Vector{{-x}}, step)[0];
      EXPECT_LE(static_cast<double>(objective(abs(Precise(p))) / least_by_global_search(objective, x) - 1),
                1e-24)
          << x << " at step " << step;
      EXPECT_GE(p, 0);
    }
  }
  EXPECT_FALSE(f.claims().convex);
}

TEST(L0Penalty, ItsProxIsAGlobalMinimiser) {
  expect_global_minimisers(l0_penalty(0.5), [](const Precise& s) { return Precise(s == 0 ? 0 : 0.5); });
}

TEST(Mcp, ItsProxIsAGlobalMinimiserAtStepsBelowAtAndBeyondItsReach) {
  expect_global_minimisers(mcp(0.5, 3),
                           [](const Precise& s) { return s < 1.5 ? s / 2 - s * s / 6 : Precise(0.375); });
}

TEST(Scad, ItsProxIsAGlobalMinimiserAtStepsBelowAtAndBeyondItsReach) {
  expect_global_minimisers(scad(0.5, 3), [](const Precise& s) {
    if (s <= 0.5) return s / 2;
    return s < 1.5 ? (3 * s - s * s - 0.25) / 4 : Precise(0.5);
  });
}

TEST(NonconvexPenalties, RefuseAParameterWithTheRuleThatItBreaks) {
  EXPECT_REFUSED(l0_penalty(-1.0), "weight must not be negative");
  EXPECT_REFUSED(mcp(1.0, 0), "reach must be positive");
  EXPECT_REFUSED(scad(1.0, 1), "reach must be finite and above 1");
}

}  // namespace
}  // namespace firmly::detail
