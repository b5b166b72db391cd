#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/set_rules.hpp>
#include <firmly/theory/sets.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// Compares the oracles of a set with those of the same set in closed form.
void expect_same_set(const Set& made, const Set& known, Index n) {
  SeededSource source(1);
  for (int trial = 0; trial < 100; ++trial) {
    const Vector x = source.normal_vector(n) * source.log_uniform(1e-3, 30);
    const Vector p = answer(known, Oracle::project, x);
    if (made.has(Oracle::project)) {
      EXPECT_TRUE(answers(made, Oracle::project, x, 1, p));
      EXPECT_TRUE(made.contains(answer(made, Oracle::project, x)));
      EXPECT_EQ(made.contains(x), known.contains(x));
    }
    if (made.has(Oracle::support)) {
      EXPECT_THAT(made.support(x), testing::DoubleNear(known.support(x), 1e-11));
    }
  }
}

TEST(SetRules, MoveScaleAndTurnASet) {
  const Vector centre{{1, -2}};
  expect_same_set(translated_set(l2_ball(2), centre), l2_ball(2, centre), 2);
  expect_same_set(scaled_set(box(0.0, 1.0), -3), box(-3.0, 0.0), 4);
  const Matrix turn = Matrix{{1, -1}, {1, 1}} / std::sqrt(2);
  expect_same_set(orthogonal_image(nonnegative_orthant(), turn), second_order_cone(), 2);
}

TEST(SetRules, AProductOfIntervalsIsABox) {
  expect_same_set(product({l1_ball(2), box(0.0, 1.0)}, {1, 2}), box(Vector{{-2, 0, 0}}, Vector{{2, 1, 1}}),
                  3);
}

TEST(SetRules, ThePolarOfTheOrthantIsItsOpposite) {
  expect_same_set(polar_cone(nonnegative_orthant()), box(-infinity, 0.0), 3);
}

TEST(SetRules, TheEpigraphOfTheNormIsTheSecondOrderCone) {
  for (const Index n : {1, 2, 5}) expect_same_set(epigraph(l2_norm()), second_order_cone(), n);
}

TEST(SetRules, AnEpigraphKeepsTheHeightOfAPointBesideTheDomain) {
  const Function interval = make_function({
      .value = [](ConstVectorRef x) { return zero_if(x[0] <= 1); },
      .prox = [](ConstVectorRef x, double /*step*/, VectorRef out) { out[0] = std::min(x[0], 1.0); },
  });
  expect_same_set(epigraph(interval), box(Vector{{-infinity, 0}}, Vector{{1, infinity}}), 2);
}

TEST(SetRules, AnOrthantAndAHyperplaneMeetInTheSimplex) {
  expect_same_set(intersection(nonnegative_orthant(), hyperplane(Vector::Ones(4), 2)), simplex(2), 4);
}

TEST(SetRules, SupportFunctionsAddAndPullBack) {
  expect_same_set(minkowski_sum({l2_ball(1), l2_ball(2), point(3.0)}), l2_ball(3, 3.0), 3);
  expect_same_set(linear_image(linf_ball(), Matrix{{1, 2, 0}, {0, 0, -1}}),
                  box(Vector{{-3, -1}}, Vector{{3, 1}}), 2);
}

TEST(SetRules, AcceptAProjectionThatRoundingCarriesOutOfTheInnerSet) {
  const Set far = translated_set(box(0.1, 0.1), 1e6);
  const Vector p = answer(far, Oracle::project, Vector{{5.0}});
  ASSERT_FALSE(box(0.1, 0.1).contains(Vector{{p[0] - 1e6}}));
  EXPECT_TRUE(far.contains(p));
}

TEST(SetRules, CarryOnlyTheClaimsAndOraclesOfTheirParts) {
  const Set bare = make_set(
      {.dimension = 1, .contains = [](ConstVectorRef x) { return x[0] >= 0; }, .claims = {.cone = true}});
  EXPECT_TRUE(scaled_set(bare, -2).contains(Vector{{-1.0}}));
  EXPECT_TRUE(scaled_set(bare, -2).claims().cone);
  EXPECT_FALSE(translated_set(bare, 1.0).claims().cone);
  EXPECT_FALSE(product({bare, bare}).has(Oracle::project));
  EXPECT_FALSE(polar_cone(bare).has(Oracle::contains));
  EXPECT_EQ(polar_cone(bare).support(Vector{{1.0}}), 0);
  EXPECT_FALSE(minkowski_sum({sphere(), simplex()}).claims().convex);
}

TEST(SetRules, DrawNestedPartsInEveryDimension) {
  SeededSource source(2);
  for (const Entry& entry : registry()) {
    if (entry.kind != Kind::set || !entry.is_rule()) continue;
    for (Index n = 1; n <= 33; ++n) EXPECT_EQ(build(draw_recipe(entry, source, n, 3)).name(), entry.name);
  }
}

TEST(SetRules, NameTheRuleThatAPartBreaks) {
  EXPECT_REFUSED(translated_set(point(Vector::Ones(2)), Vector::Ones(3)), "dimensions must agree");
  EXPECT_REFUSED(scaled_set(simplex(), 0), "not zero");
  EXPECT_REFUSED(orthogonal_image(simplex(), Matrix::Ones(2, 2)), "QᵀQ = I");
  EXPECT_REFUSED(product({simplex()}), "simplex takes any length");
  EXPECT_REFUSED(build(parse_recipe("product(simplex, simplex, sizes=[1, 1.5])")), "whole numbers");
  EXPECT_REFUSED(polar_cone(sparse_set()), "convex cone; sparse-set does not");
  EXPECT_REFUSED(epigraph(make_function({})), "with a value");
  EXPECT_REFUSED(epigraph(make_function({.claims = {.convex = false}})), "needs a convex function");
  EXPECT_REFUSED(intersection(sphere(), simplex()), "sphere is not one");
  EXPECT_REFUSED(intersection(point(Vector::Ones(1)), point(2.0)), "must meet");
  EXPECT_REFUSED(minkowski_sum({intersection(simplex(), l2_ball())}), "intersection has none");
  EXPECT_REFUSED(linear_image(exponential_cone(), Matrix::Ones(2, 2)), "got 3 and 2");
}

}  // namespace
}  // namespace firmly::detail
