// Operators, maps and linear maps, and their rules, against closed forms.

#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/maps.hpp>
#include <firmly/theory/operator_rules.hpp>
#include <firmly/theory/operators.hpp>

#include <cmath>
#include <numbers>

namespace firmly::detail {
namespace {

testing::AssertionResult gives(std::string_view recipe, Oracle oracle, const Vector& x, double step,
                               const Vector& expected) {
  return answers(from_catalogue(recipe), oracle, x, step, expected);
}

Claims claimed_by(std::string_view recipe) { return from_catalogue(recipe).claims(); }

void expect_is_matrix(const LinearMap& map, const Matrix& matrix, double norm) {
  for (Index j = 0; j < matrix.cols(); ++j)
    EXPECT_TRUE(answers(map, Oracle::apply, Vector::Unit(matrix.cols(), j), 0, matrix.col(j)));
  for (Index i = 0; i < matrix.rows(); ++i)
    EXPECT_TRUE(answers(map, Oracle::adjoint, Vector::Unit(matrix.rows(), i), 0, matrix.row(i).transpose()));
  EXPECT_GE(map.claims().norm.value_or(0), norm) << map.name();
  EXPECT_LE(map.claims().norm.value_or(0), norm * (1 + 1e-13)) << map.name();
}

TEST(OperatorEntries, MatchTheirClosedForms) {
  EXPECT_TRUE(gives("complex-multiplier", Oracle::resolvent, Vector{{2, 0}}, 1, Vector{{1, -1}}));
  EXPECT_FALSE(claimed_by("complex-multiplier(real=-1)").monotone);
  EXPECT_TRUE(gives("maximal-step", Oracle::resolvent, Vector{{-1, 1, 3}}, 2, Vector{{-1, 0, 1}}));
  EXPECT_TRUE(gives("kkt-operator(hessian=[[0]], cost=0, matrix=[[1]], target=0)", Oracle::resolvent,
                    Vector{{1, 0}}, 0.5, Vector{{0.8, 0.4}}));
  EXPECT_TRUE(gives("saddle-subdifferential(convex=[[2]], coupling=[[3]], concave=[[5]])", Oracle::apply,
                    Vector{{1, 1}}, 0, Vector{{5, 2}}));
}

TEST(OperatorRules, MatchTheirClosedForms) {
  EXPECT_TRUE(gives("inverse(l1-norm)", Oracle::resolvent, Vector{{3, 0.5}}, 7, Vector{{1, 0.5}}));
  EXPECT_TRUE(gives("normal-cone(box)", Oracle::inverse_resolvent, Vector{{3, 1}}, 2, Vector{{1, 0}}));
  EXPECT_TRUE(gives("yosida(l1-norm, lambda=2)", Oracle::apply, Vector{{1, -5}}, 0, Vector{{0.5, -1}}));
  // x ↦ 3 + 2(x + 1) = 2x + 5.
  const std::string line = "affine-change(squared-l2-norm, scale=2, offset=3, shift=1)";
  EXPECT_TRUE(gives(line, Oracle::resolvent, Vector{{11, 5}}, 1, Vector{{2, 0}}));
  EXPECT_TRUE(gives(line, Oracle::inverse_resolvent, Vector{{2, 5}}, 1, Vector{{3, 5}}));
  EXPECT_TRUE(gives("concatenation(box, l1-norm, sizes=[1, 1])", Oracle::resolvent, Vector{{5, 5}}, 2,
                    Vector{{1, 3}}));
  EXPECT_TRUE(gives("congruence(squared-l2-norm, matrix=[[1, 2]])", Oracle::apply, Vector{{1, 1}}, 0,
                    Vector{{3, 6}}));
}

TEST(OperatorRules, CarryTheConstants) {
  EXPECT_EQ(claimed_by("inverse(complex-multiplier(real=3, imaginary=4))").cocoercive, 3);
  const Claims sum = claimed_by("operator-sum(complex-multiplier(real=3, imaginary=4), squared-l2-norm)");
  EXPECT_EQ(sum.strongly_monotone, 4);
  EXPECT_EQ(sum.lipschitz, 6);
  const Claims stretched = claimed_by("congruence(squared-l2-norm, matrix=[[2, 0], [0, 3]])");
  EXPECT_NEAR(stretched.strongly_monotone.value_or(0), 4, 1e-12);
  EXPECT_NEAR(stretched.lipschitz.value_or(0), 9, 1e-12);
  EXPECT_EQ(claimed_by("yosida(box, lambda=2)").cocoercive, 2);
}

TEST(MapRules, CarryTheAveragedness) {
  const std::string diagonal = "forward-step-map(affine-operator(matrix=[[1.5, 0], [0, 0]]), step=1)";
  EXPECT_TRUE(gives(diagonal, Oracle::apply, Vector{{1, 1}}, 0, Vector{{-0.5, 1}}));
  EXPECT_NEAR(claimed_by(diagonal).averaged.value_or(0), 0.75, 1e-12);
  EXPECT_DOUBLE_EQ(claimed_by("composition(resolvent(box), resolvent(simplex))").averaged.value_or(0),
                   2.0 / 3);
  EXPECT_EQ(claimed_by("composition(reflected-resolvent(box), resolvent(box))").averaged, 1);
  EXPECT_EQ(relaxation(rotation(1, 0.5), 1.5).claims().averaged, 0.75);
  EXPECT_FALSE(relaxation(rotation(1), 1.5).claims().averaged);
  EXPECT_EQ(convex_combination({rotation(1), rotation(2, 0.5)}, Vector{{0.25, 0.75}}).claims().averaged,
            0.625);
  EXPECT_NEAR(claimed_by("reflected-resolvent(squared-l2-norm, step=3)").lipschitz.value_or(0), 0.5, 1e-12);
}

TEST(MapRules, AMetricBecomesAChangeOfCoordinates) {
  const Map turned = in_metric(rotation(std::numbers::pi / 2), Matrix{{4, 0}, {0, 9}});
  EXPECT_TRUE(answers(turned, Oracle::apply, Vector{{2, 0}}, 0, Vector{{0, 3}}));
}

TEST(LinearMaps, AreTheirMatricesAndBoundTheirNormsTightly) {
  const Matrix row{{3, 0, 4}};
  expect_is_matrix(dense_matrix(row), row, 5);
  expect_is_matrix(sparse_matrix(row.sparseView()), row, 5);
  expect_is_matrix(difference_1d(3), Matrix{{-1, 1, 0}, {0, -1, 1}}, std::numbers::sqrt3);
  expect_is_matrix(difference_2d(2, 2), Matrix{{-1, 0, 1, 0}, {0, -1, 0, 1}, {-1, 1, 0, 0}, {0, 0, -1, 1}},
                   2);
  expect_is_matrix(convolution(Vector{{1, 2, 3}}, 3), Matrix{{2, 1, 3}, {3, 2, 1}, {1, 3, 2}}, 6);
  expect_is_matrix(convolution(Matrix{{1, -2}, {-3, 4}}, 2, 2),
                   Matrix{{4, -3, -2, 1}, {-3, 4, 1, -2}, {-2, 1, 4, -3}, {1, -2, -3, 4}}, 10);
  expect_is_matrix(stack({identity_map(), difference_1d(2)}), Matrix{{1, 0}, {0, 1}, {-1, 1}},
                   std::numbers::sqrt3);
  expect_is_matrix(linear_product(diagonal_map(-2.0), dense_matrix(row)), -2 * row, 10);
}

TEST(OperatorRules, RefuseAnUnfitPartWithTheRuleThatItBreaks) {
  EXPECT_REFUSED(inverse(complex_multiplier(-1, 0)), "must be monotone");
  EXPECT_REFUSED(inverse(make_operator({})), "needs a resolvent");
  EXPECT_REFUSED(operator_sum(maximal_step(), maximal_step()), "must be single-valued");
  EXPECT_REFUSED(concatenation({maximal_step()}), "needs a size");
  EXPECT_REFUSED(affine_change(maximal_step(), 0), "scale must be positive");
  EXPECT_REFUSED(resolvent_map(maximal_step(), 1e9), "takes steps in");
  EXPECT_REFUSED(convex_combination({rotation(1)}, Vector{{0.5}}), "add up to 1");
  EXPECT_REFUSED(in_metric(rotation(1), Matrix{{1, -1}, {1, 1}}), "must be symmetric");
  EXPECT_REFUSED(linear_product(difference_1d(3), difference_1d(3)), "dimensions must agree");
  EXPECT_REFUSED(from_catalogue("normal-cone(l1-norm)"), "the kind set is needed");
}

TEST(OperatorRules, NestToDepthThreeInEveryDimension) {
  SeededSource source(1);
  for (const Entry& entry : registry()) {
    if (!entry.is_rule() || entry.kind == Kind::function || entry.kind == Kind::set) continue;
    for (Index n = 1; n <= 33; ++n)
      EXPECT_EQ(build(draw_recipe(entry, source, n, 3)).dimension().value_or(n), n) << entry.name;
  }
}

}  // namespace
}  // namespace firmly::detail
