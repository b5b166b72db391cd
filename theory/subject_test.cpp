#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/function.hpp>
#include <firmly/theory/linear_map.hpp>
#include <firmly/theory/map.hpp>
#include <firmly/theory/operator.hpp>
#include <firmly/theory/operator_view.hpp>
#include <firmly/theory/set.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

void fills_with_scaled(ConstVectorRef x, double step, VectorRef out) { out = step * x; }
Vector returns_shifted(ConstVectorRef x, double step) { return x.array() + step; }
Vector returns_negated(ConstVectorRef x) { return -x; }
void fills_with_reversed(ConstVectorRef x, VectorRef out) { out = x.reverse(); }

TEST(Subject, AFunctionRoutesEachOracleToItsCallableWhetherItFillsOrReturns) {
  const Function f = make_function({.value = [](ConstVectorRef x) { return x[0]; },
                                    .prox = fills_with_scaled,
                                    .gradient = returns_negated,
                                    .subgradient = fills_with_reversed,
                                    .conjugate_value = [](ConstVectorRef x) { return x[1]; },
                                    .conjugate_prox = returns_shifted});
  const Vector x{{1, 2}};
  Vector out(2);
  EXPECT_EQ(f.value(x), 1);
  EXPECT_EQ(f.conjugate_value(x), 2);
  f.prox(x, 3, out);
  EXPECT_THAT(out, testing::ElementsAre(3, 6));
  f.gradient(x, out);
  EXPECT_THAT(out, testing::ElementsAre(-1, -2));
  f.subgradient(x, out);
  EXPECT_THAT(out, testing::ElementsAre(2, 1));
  f.conjugate_prox(x, 3, out);
  EXPECT_THAT(out, testing::ElementsAre(4, 5));
}

TEST(Subject, SetsOperatorsAndMapsRouteTheirOracles) {
  const Vector x{{1, 2}};
  Vector out(2);
  const Set set = make_set({.project = returns_negated,
                            .contains = [](ConstVectorRef y) { return y[0] > 0; },
                            .support = [](ConstVectorRef y) { return y[1]; }});
  set.project(x, out);
  EXPECT_THAT(out, testing::ElementsAre(-1, -2));
  EXPECT_TRUE(set.contains(x));
  EXPECT_FALSE(set.contains(out));
  EXPECT_EQ(set.support(x), 2);

  const Operator a = make_operator(
      {.apply = fills_with_reversed, .resolvent = fills_with_scaled, .inverse_resolvent = returns_shifted});
  a.apply(x, out);
  EXPECT_THAT(out, testing::ElementsAre(2, 1));
  a.resolvent(x, 3, out);
  EXPECT_THAT(out, testing::ElementsAre(3, 6));
  a.inverse_resolvent(x, 3, out);
  EXPECT_THAT(out, testing::ElementsAre(4, 5));

  make_map({.apply = returns_negated}).apply(x, out);
  EXPECT_THAT(out, testing::ElementsAre(-1, -2));
}

TEST(Subject, TheAdjointOfALinearMapSwapsItsLengths) {
  const LinearMap sum = make_linear_map({.dimension = 3,
                                         .output_dimension = 1,
                                         .apply = [](ConstVectorRef x, VectorRef out) { out[0] = x.sum(); },
                                         .adjoint = [](ConstVectorRef y, VectorRef out) { out.fill(y[0]); }});
  Vector one(1);
  Vector three{{1, 2, 3}};
  sum.apply(three, one);
  sum.adjoint(one, three);
  EXPECT_THAT(three, testing::ElementsAre(6, 6, 6));
  EXPECT_REFUSED(sum.adjoint(three, one), "adjoint maps 1 entries to 3; got 3 and room for 1");
}

TEST(Subject, RefusesAMissingOracleAWrongLengthAndABadStep) {
  const Function f = make_function({.name = "mine", .dimension = 2, .prox = fills_with_scaled});
  const Vector x{{1, 2}};
  Vector out(2);
  Vector longer = Vector::Zero(3);
  EXPECT_REFUSED(f.value(x), "mine has no oracle value");
  EXPECT_REFUSED(f.prox(longer, 1, out), "mine: prox maps 2 entries to 2; got 3 and room for 2");
  EXPECT_REFUSED(f.prox(x, 1, longer), "got 2 and room for 3");
  for (const double step : {0.0, -1.0, std::nan("")}) EXPECT_REFUSED(f.prox(x, step, out), "a positive step");
  EXPECT_REFUSED(answer(make_map({.apply = returns_negated}), Oracle::apply, Vector()), "got 0");
}

TEST(Subject, AReturnedVectorOfTheWrongLengthIsAnError) {
  const Map map = make_map({.apply = [](ConstVectorRef) { return Vector{{1, 2, 3}}; }});
  EXPECT_THROW(answer(map, Oracle::apply, Vector{{1, 2}}), std::length_error);
}

TEST(Subject, ARenamedCopySharesTheStateOfItsCallables) {
  const Map counter = make_map({.apply = [n = 0](ConstVectorRef, VectorRef out) mutable { out.fill(++n); }});
  Description description = counter.description();
  description.name = "renamed";
  const Subject renamed = counter.described_as(description);
  EXPECT_EQ(answer(counter, Oracle::apply, Vector::Zero(1))[0], 1);
  EXPECT_EQ(answer(renamed, Oracle::apply, Vector::Zero(1))[0], 2);
  EXPECT_EQ(counter.name() + " " + renamed.name(), "map renamed");
}

TEST(Subject, RefusesADescriptionThatMakesNoSense) {
  EXPECT_REFUSED(Set(make_map({})), "of the kind map, where the kind set is needed");
  EXPECT_REFUSED(Subject(Description{}, nullptr), "needs a backend");
  EXPECT_REFUSED(make_map({.dimension = 0}), "at least 1");
  EXPECT_REFUSED(make_linear_map({.output_dimension = 2}), "needs a dimension as well");
  EXPECT_REFUSED(make_map({.accuracy = {.relative = std::nan("")}}), "accuracy must be finite");
  EXPECT_REFUSED(make_map({.accuracy = {.max_abs = 0}}), "max_abs must be finite and positive");
  EXPECT_REFUSED(make_map({.accuracy = {.min_step = 2, .max_step = 1}}), "got [2, 1]");
  EXPECT_REFUSED(make_function({.claims = {.lipschitz = 1}}),
                 "lipschitz is not a claim of the kind function");
}

TEST(Accuracy, StiffnessGrowsWithTheStepOfAResolventAndFallsWithThatOfItsInverse) {
  const Accuracy accuracy{.relative = 0.5, .floor = 1, .floor_per_step = 2, .stiffness = 8};
  EXPECT_EQ(accuracy.radius(Oracle::apply, 4, 3, 4), 4);
  EXPECT_EQ(accuracy.radius(Oracle::resolvent, 4, 3, 4), 8 * 33);
  EXPECT_EQ(accuracy.radius(Oracle::inverse_resolvent, 4, 3, 4), 8 * 3);
}

TEST(OperatorView, AGradientIsCocoerciveOnlyIfTheFunctionIsConvex) {
  Description f{.oracles = {Oracle::gradient, Oracle::prox}, .claims = {.smooth = 4}};
  EXPECT_EQ(view_as_operator(f).forward, Oracle::gradient);
  EXPECT_EQ(view_as_operator(f).resolvent, Oracle::prox);
  EXPECT_EQ(view_as_operator(f).cocoercive, 0.25);
  f.claims.convex = false;
  EXPECT_FALSE(view_as_operator(f).cocoercive || view_as_operator(f).monotone);
  EXPECT_EQ(view_as_operator(f).lipschitz, 4);
}

}  // namespace
}  // namespace firmly::detail
