#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/function_rules.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

using enum Oracle;

testing::AssertionResult has_value(const Function& f, Oracle oracle, const Vector& x, double expected) {
  return answers(f, oracle, x, 0, Vector::Constant(1, expected));
}

/// Every oracle of the rule against ½xᵀHx + ⟨b, x⟩ + d, for a diagonal H.
void expect_quadratic(const Function& f, const Vector& h, const Vector& b, double d) {
  SCOPED_TRACE(f.name());
  const Vector x{{1.5, -4}};
  const double t = 0.7;
  const Vector maximiser = (x - b).cwiseQuotient(h);
  EXPECT_TRUE(has_value(f, value, x, x.dot(h.cwiseProduct(x)) / 2 + b.dot(x) + d));
  EXPECT_TRUE(answers(f, gradient, x, 0, h.cwiseProduct(x) + b));
  EXPECT_TRUE(answers(f, prox, x, t, (x - t * b).array() / (1 + t * h.array())));
  EXPECT_TRUE(has_value(f, conjugate_value, x, maximiser.dot(x - b) / 2 - d));
  EXPECT_TRUE(answers(f, conjugate_prox, x, t, (h.cwiseProduct(x) + t * b).array() / (t + h.array())));
  EXPECT_NEAR(f.claims().smooth.value_or(-1), h.maxCoeff(), 1e-12);
  EXPECT_NEAR(f.claims().strongly_convex.value_or(-1), h.minCoeff(), 1e-12);
}

TEST(FunctionRules, TurnAQuadraticIntoTheExpectedOne) {
  const Function square = squared_l2_norm(2);
  const Vector c{{1, -3}};
  const Vector one = Vector::Ones(2);
  const Vector zero = Vector::Zero(2);
  expect_quadratic(scaled(square, 3), 6 * one, zero, 0);
  expect_quadratic(dilated(square, -3), 18 * one, zero, 0);
  expect_quadratic(translated(square, c), 2 * one, -2 * c, 10);
  expect_quadratic(tilted(square, c, 5), 2 * one, c, 5);
  expect_quadratic(regularised(square, 4, c), 6 * one, -4 * c, 20);
  expect_quadratic(moreau_envelope(square, 2), 0.4 * one, zero, 0);
  expect_quadratic(tight_frame(square, Matrix{{1, 2}, {-2, 1}}), 10 * one, zero, 0);
  expect_quadratic(spectral(square, 1, 2), 2 * one, zero, 0);
  expect_quadratic(separable_sum({square, squared_l2_norm(5)}, {1, 1}), Vector{{2, 5}}, zero, 0);
}

TEST(FunctionRules, TheEnvelopeOfTheL1NormIsHuber) {
  const Function envelope = moreau_envelope(l1_norm(), 2);
  const Vector x{{0.5, -7, 0, 2.5}};
  for (const Oracle oracle : {value, gradient, prox, conjugate_prox})
    EXPECT_TRUE(answers(envelope, oracle, x, 0.3, answer(huber(2), oracle, x, 0.3)));
  EXPECT_EQ(envelope.claims().smooth, 0.5);
}

TEST(FunctionRules, TheFunctionsOfABallHaveTheirClosedForms) {
  const Set ball = l2_ball(2);
  const Vector x{{3, 4}};
  EXPECT_EQ(indicator(ball).value(x), infinity);
  EXPECT_TRUE(answers(indicator(ball), prox, x, 9, 0.4 * x));
  EXPECT_TRUE(has_value(firmly::support(ball), value, x, 10));
  EXPECT_TRUE(answers(firmly::support(ball), prox, x, 0.5, 0.8 * x));
  EXPECT_TRUE(has_value(distance(ball), value, x, 3));
  EXPECT_TRUE(answers(distance(ball), prox, x, 1, 0.8 * x));
  EXPECT_TRUE(answers(distance(ball), prox, x, 7, 0.4 * x));
  EXPECT_TRUE(answers(distance(ball), conjugate_prox, x, 1, 0.2 * x));
  EXPECT_TRUE(has_value(squared_distance(ball), value, x, 4.5));
  EXPECT_TRUE(answers(squared_distance(ball), prox, x, 2, 0.6 * x));
  EXPECT_TRUE(has_value(squared_distance(ball), conjugate_value, x, 22.5));
}

TEST(FunctionRules, TheConjugateInvertsTheConstantsAndMarksAProxByMoreau) {
  const Function whole = least_squares(Matrix{{1, 0}, {0, 2}}, Vector::Zero(2));
  Description without_conjugate_prox = whole.description();
  without_conjugate_prox.oracles.erase(conjugate_prox);
  const Function dual = conjugate(Function(whole.described_as(without_conjugate_prox)));
  EXPECT_NEAR(dual.claims().smooth.value_or(-1), 1, 1e-12);
  EXPECT_NEAR(dual.claims().strongly_convex.value_or(-1), 0.25, 1e-12);
  EXPECT_TRUE(answers(dual, prox, Vector{{2, 5}}, 1, Vector{{1, 4}}));
  EXPECT_TRUE(dual.description().derived.contains(conjugate_prox));
  EXPECT_TRUE(scaled(dual, 2).description().derived.contains(conjugate_prox));
  EXPECT_TRUE(conjugate(huber()).description().derived.empty());
}

TEST(FunctionRules, AWideFrameLosesStrongConvexityAndConfinesTheConjugate) {
  const Function f = tight_frame(squared_l2_norm(), Matrix{{1, 1}});
  EXPECT_FALSE(f.claims().strongly_convex);
  EXPECT_TRUE(answers(f, prox, Vector{{3, 0}}, 1, Vector{{2, -1}}));
  EXPECT_TRUE(has_value(f, conjugate_value, Vector{{3, 3}}, 4.5));
  EXPECT_EQ(f.conjugate_value(Vector{{3, 2}}), infinity);
}

TEST(FunctionRules, TheSpectralL1NormShrinksSingularValues) {
  const Function nuclear = spectral(l1_norm(), 2, 2);
  const Vector x{{2, 1, 1, 2}};  // With the singular values 3 and 1.
  EXPECT_TRUE(has_value(nuclear, value, x, 4));
  EXPECT_TRUE(answers(nuclear, prox, x, 2, Vector::Constant(4, 0.5)));
}

TEST(FunctionRules, RulesWithoutAProxKeepValuesAndSubgradients) {
  const Vector x{{1, -2}};
  const Matrix shear{{1, 1}, {0, 2}};
  const Function square = squared_l2_norm();
  EXPECT_TRUE(answers(linear_composition(square, shear), gradient, x, 0, Vector{{-1, -9}}));
  EXPECT_NEAR(linear_composition(square, shear).claims().smooth.value_or(-1), 3 + std::sqrt(5), 1e-12);
  EXPECT_TRUE(has_value(invertible_composition(square, shear), conjugate_value, x, 1.625));
  EXPECT_FALSE(invertible_composition(square, shear).has(prox));
  EXPECT_TRUE(answers(sum({square, l1_norm()}), subgradient, x, 0, Vector{{2, -3}}));
  EXPECT_EQ(sum({square, huber(0.5)}).claims().smooth, 3);
  EXPECT_EQ(sum({square, l1_norm()}).claims().strongly_convex, 1);
  EXPECT_TRUE(answers(pointwise_maximum({square, l1_norm()}), subgradient, x, 0, Vector{{1, -1}}));
  EXPECT_FALSE(pointwise_maximum({square, l1_norm()}).claims().strongly_convex);
  EXPECT_TRUE(answers(squared_positive_part(l1_norm()), subgradient, x, 0, Vector{{6, -6}}));
  EXPECT_EQ(squared_positive_part(tilted(l1_norm(), 0.0, -5)).value(x), 0);
}

TEST(FunctionRules, AValueForgivesTheRoundingOfTheRuleAndNoMore) {
  const Function f = translated(indicator(box(0.0, 1e-3)), 1e5);
  const Vector edge = answer(f, prox, Vector{{2e5}});
  ASSERT_GT(edge[0] - 1e5, 1e-3 * (1 + 1e-12));
  EXPECT_EQ(f.value(edge), 0);
  EXPECT_EQ(f.value(Vector{{1e5 + 2e-3}}), infinity);
}

TEST(FunctionRules, MissingOraclesAreLeftOut) {
  const Function bare = make_function({.value = [](ConstVectorRef x) { return x.lpNorm<1>(); }});
  const Function f = regularised(translated(bare, 1.0), 2);
  EXPECT_EQ(f.value(Vector{{3}}), 11);
  for (const Oracle oracle : {prox, gradient, subgradient, conjugate_value, conjugate_prox})
    EXPECT_FALSE(f.has(oracle));
  EXPECT_REFUSED(moreau_envelope(bare, 1), "must be convex and have a prox");
}

TEST(FunctionRules, RefuseWithTheRuleThatIsBroken) {
  const Function f = l1_norm(Vector{{1, 2}});
  const Function bumpy =
      make_function({.value = [](ConstVectorRef x) { return std::sin(x[0]); }, .claims = {.convex = false}});
  EXPECT_REFUSED(scaled(f, 0), "factor must be positive");
  EXPECT_REFUSED(dilated(f, 0), "not zero");
  EXPECT_REFUSED(translated(f, Vector::Zero(3)), "dimensions must agree");
  EXPECT_REFUSED(tilted(f, 1.0, infinity), "constant must be finite");
  EXPECT_REFUSED(regularised(f, -1), "modulus must be positive");
  EXPECT_REFUSED(conjugate(bumpy), "must be convex");
  EXPECT_REFUSED(tight_frame(f, Matrix({{1, 0}, {0, 2}})), "QQᵀ = νI");
  EXPECT_REFUSED(invertible_composition(f, Matrix::Ones(2, 2)), "must be invertible");
  EXPECT_REFUSED(linear_composition(f, Matrix::Ones(3, 2)), "a row for each of the 2 entries");
  EXPECT_REFUSED(spectral(f, 2, 2), "order or the signs");
  EXPECT_REFUSED(spectral(l0_penalty(Vector{{2, 1}}), 2, 5), "order or the signs");
  EXPECT_REFUSED(spectral(exponential(), 2, 2), "order or the signs");
  EXPECT_REFUSED(separable_sum({f, huber()}), "part 2, huber, needs a size");
  EXPECT_REFUSED(sum({}), "at least one part");
  EXPECT_REFUSED(from_catalogue("distance(huber)"), "where the kind set is needed");
}

TEST(FunctionRules, NestInEveryDimension) {
  SeededSource source(1);
  for (const Entry& entry : registry()) {
    if (entry.kind != Kind::function || !entry.is_rule()) continue;
    for (Index n = 1; n <= 33; ++n)
      EXPECT_EQ(build(draw_recipe(entry, source, n, 3)).dimension().value_or(n), n) << entry.name;
  }
}

}  // namespace
}  // namespace firmly::detail
