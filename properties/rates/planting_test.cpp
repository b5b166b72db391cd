#include <firmly/properties/rates/planting.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/operator_view.hpp>

#include <gtest/gtest.h>

namespace firmly::detail {
namespace {

TEST(Planting, ShiftsAndTiltsEveryOracleOfAFunction) {
  // |x − 1| + 3(x − 1), whose conjugate is y on [2, 4].
  const auto at = [](double x) { return Vector::Constant(1, x).eval(); };
  const Function f(shifted_and_tilted(l1_norm(), at(1), at(3)));
  Vector out(1);
  EXPECT_EQ(f.value(at(-1)), -4);
  EXPECT_EQ(f.conjugate_value(at(2.5)), 2.5);
  f.prox(at(10), 2, out);
  EXPECT_EQ(out[0], 2);
  f.conjugate_prox(at(4.5), 2, out);
  EXPECT_EQ(out[0], 2.5);
  f.subgradient(at(0), out);
  EXPECT_EQ(out[0], 2);
}

TEST(Planting, PutsElementsThatCancelOnTheGraphsOfAnyEntries) {
  constexpr Index n = 4;
  SeededSource source(5);
  for (const Entry& entry : registry()) {
    const Subject subject = build(draw_recipe(entry, source, n));
    const OperatorView view = view_as_operator(subject.description());
    if (!view.monotone || !view.resolvent || subject.dimension().value_or(n) != n) continue;
    const Vector z = source.normal_vector(n);
    const auto [splitting, optimum, error] =
        plant({n, {{"A", subject}, {"B", subject}, {"C", simplex()}}}, z, source.normal_vector(n));
    EXPECT_LT((optimum.element("A") + optimum.element("B") + optimum.element("C")).norm(), 1e-12);
    for (const Part& part : splitting.parts) {
      const Oracle resolvent = *view_as_operator(part.subject.description()).resolvent;
      const Vector input = optimum.x + 3 * optimum.element(part.name);
      Vector back(n);
      part.subject.call(resolvent, input, 3, back);
      EXPECT_LE((back - optimum.x).norm(),
                part.subject.accuracy().radius(resolvent, 3, input.norm(), back.norm()))
          << entry.name;
    }
  }
}

}  // namespace
}  // namespace firmly::detail
