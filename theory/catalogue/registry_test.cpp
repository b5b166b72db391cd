#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/operator_view.hpp>

namespace firmly::detail {
namespace {

TEST(Registry, EveryDrawnRecipeBuildsAndItsTextGivesTheSameSubject) {
  SeededSource source(1);
  for (const Entry& entry : registry()) {
    EXPECT_EQ(&find_entry(entry.name), &entry) << entry.name << " is listed twice";
    for (Index trial = 0; trial < 60; ++trial) {
      const Index n = 1 + trial % 9;
      const Recipe recipe = draw_recipe(entry, source, n);
      SCOPED_TRACE(to_string(recipe));
      const Subject subject = build(recipe);
      ASSERT_EQ(subject.name(), entry.name);
      ASSERT_EQ(subject.kind(), entry.kind);
      const OperatorView view = view_as_operator(subject.description());
      const Oracle oracle = view.resolvent.value_or(
          view.forward.value_or(entry.kind == Kind::set ? Oracle::support : Oracle::value));
      const Vector x = source.normal_vector(subject.dimension().value_or(n));
      const Vector first = answer(subject, oracle, x);
      const Vector again = answer(from_catalogue(to_string(recipe)), oracle, x);
      ASSERT_TRUE(first == again ||
                  (first.hasNaN() && again.hasNaN()));  // Outside its domain a gradient is NaN.
    }
  }
}

TEST(Registry, AParameterThatIsLeftOutTakesItsFallback) {
  EXPECT_THAT(answer(from_catalogue("box(upper=3)"), Oracle::project, Vector{{-9, 9}}),
              testing::ElementsAre(-1, 3));
}

TEST(Registry, AShapePastTheLimitOnDimensionIsRefused) {
  for (const char* recipe :
       {"spectral-norm-ball(rows=1e8, columns=1e8)", "nuclear-norm(rows=1e8, columns=2)",
        "spectral(l1-norm, rows=1e8, columns=2)", "negative-log-det(order=10001)",
        "difference-2d(rows=1e8, columns=2)", "convolution(kernel=[[1]], rows=1e8, columns=2)"}) {
    EXPECT_REFUSED(from_catalogue(recipe), "at most 1e8 entries");
  }
}

TEST(Registry, ABadRecipeIsToldWhatWouldDo) {
  EXPECT_REFUSED(from_catalogue("simplx"), "did you mean simplex?");
  EXPECT_REFUSED(from_catalogue("huber(detla=2)"), "huber: unknown parameter \"detla\"; did you mean delta?");
  EXPECT_REFUSED(from_catalogue("huber(delta=1, delta=2)"), "delta is given twice");
  EXPECT_REFUSED(from_catalogue("huber(delta=[1, 2])"), "delta must be one number");
  EXPECT_REFUSED(from_catalogue("huber(2)"), "takes only named parameters");
  EXPECT_REFUSED(from_catalogue("halfspace"), "needs the parameter normal");
  EXPECT_REFUSED(from_catalogue("skew(matrix=[0])"), "must be a list of rows");
  EXPECT_REFUSED(from_catalogue("box(lower=[[0]])"), "must be a number or a vector");
  EXPECT_REFUSED(from_catalogue("least-squares(matrix=[[1]], target=1, sparse=0.5)"), "a whole number");
}

}  // namespace
}  // namespace firmly::detail
